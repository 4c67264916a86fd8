import { closest } from 'fastest-levenshtein';
import type { Addon, App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { Candidate } from '../../shared/trials/model';
import { lacksOf } from '../readiness/lacks';
import type { TrialContext } from './voice-tester';

export function addonOnTrial(app: App, { addon: name }: Pick<Candidate, 'addon'>): Addon {
  const addon = app.addons.get(name);
  if (addon) return addon;
  const voices = [...app.addons.values()].filter(({ role }) => role === 'tts').map((voice) => voice.name);
  const hint = voices.length > 0 ? ` The nearest TTS addon is ${closest(name, voices)}.` : '';
  throw new UserError(`${app.name} has no addon named ${name}.${hint}`);
}

/** Unset variables are left out, since each config needs its own. */
export async function whyItCannotRun({ app, variables }: TrialContext, addon: Addon): Promise<string | undefined> {
  if (addon.legacyTts) return `${addon.name} speaks the older text_data protocol, which trials do not cover.`;
  // An addon that declares nothing may still be a TTS, so only one that is known to be something else is refused.
  if (addon.role !== 'tts' && addon.role !== 'other') return `${addon.name} is not a text-to-speech addon.`;
  const lacks = (await lacksOf(app, addon, {}, variables)).filter(({ what }) => what !== 'variable');
  return lacks.map(({ message }) => message).join(' ') || undefined;
}
