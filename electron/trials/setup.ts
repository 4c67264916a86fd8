import { version } from '../../package.json';
import type { Addon } from '../../shared/model/app';
import { withDefaults } from '../../shared/model/settings';
import { createRedactor } from '../../shared/trace/redact';
import { describeSettings } from '../../shared/trials/labels';
import type { Candidate, Conformance, TrialSetup } from '../../shared/trials/model';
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

function settingsOf({ app, variables }: Omit<TrialContext, 'signal'>, candidate: Candidate): string[] {
  const redactor = createRedactor(app, variables);
  redactor.learn(candidate.property);
  const property = redactor.settings(withDefaults(addonOnTrial(app, candidate), candidate.property));
  return describeSettings({ property });
}

export function setupOf(context: TrialContext, candidate: Candidate): TrialSetup {
  const addon = addonOnTrial(context.app, candidate);
  const base = baseInUse(context, addon);
  return {
    versions: {
      Patchbay: version,
      [addon.name]: addon.version ?? 'unknown',
      ...(base && { ten_ai_base: base.version ?? 'unknown' }),
    },
    settings: settingsOf(context, candidate),
  };
}

/** Tells whether the addon is still on trial, but no longer with the settings that gave these results. */
export function isOutdated(context: Omit<TrialContext, 'signal'>, results: Conformance, chosen: Candidate[]): boolean {
  const twins = chosen.filter(({ addon }) => addon === results.addon && context.app.addons.has(addon));
  const checked = results.setup?.settings.toSorted().join();
  return twins.length > 0 && twins.every((twin) => settingsOf(context, twin).sort().join() !== checked);
}
