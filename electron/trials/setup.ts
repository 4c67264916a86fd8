import { version } from '../../package.json';
import type { Addon } from '../../shared/model/app';
import { withDefaults } from '../../shared/model/settings';
import { createRedactor } from '../../shared/trace/redact';
import { describeSettings } from '../../shared/trials/labels';
import type { Candidate, TrialSetup } from '../../shared/trials/model';
import { chooseBase, pythonAddon } from '../hosts/python/needs';
import { reachableCode } from '../hosts/python/source';
import { addonOnTrial } from './candidate';
import type { BaseInUse } from './conformance/base-faults';
import type { TrialContext } from './voice-tester';

export function baseInUse({ app, variables }: TrialContext, addon: Addon): BaseInUse | undefined {
  const python = pythonAddon(app, addon);
  const { base, used } = chooseBase(python, variables);
  return used && base ? { version: base.version, code: reachableCode(python.folder).join('\n') } : undefined;
}

export function setupOf(context: TrialContext, candidate: Candidate): TrialSetup {
  const addon = addonOnTrial(context.app, candidate);
  const base = baseInUse(context, addon);
  const redactor = createRedactor(context.app, context.variables);
  redactor.learn(candidate.property);
  return {
    versions: {
      Patchbay: version,
      [addon.name]: addon.version ?? 'unknown',
      ...(base && { ten_ai_base: base.version ?? 'unknown' }),
    },
    settings: describeSettings({ property: redactor.settings(withDefaults(addon, candidate.property)) }),
  };
}
