import { finding, type SoundFinding, seconds } from './finding';
import { type Signal, soundingMs, wholeOf } from './signal';

/** This is how long a voice sounds for each unit of a text. Either unit alone is off by half on some sentences. */
export interface Pace {
  msPerLetter: number;
  msPerSyllable: number;
}

const FEWEST_SYLLABLES = 7;
/** Healthy voices took at least three quarters of the expected time, on sentences that were chosen to be quick. */
const SUSPICIOUS_SHARE = 0.73;

/** Only plain English spelling tells how long a text takes. */
function unitsOf(text: string): { letters: number; syllables: number } | undefined {
  if (/[^A-Za-z\s.,:;!?'’"-]/.test(text)) return undefined;
  const words = text.toLowerCase().match(/[a-z]+/g) ?? [];
  const vowelRuns = words.flatMap(
    (word) => word.replace(/(?<=[aeiouy][^aeiouy]+)e[ds]?$/, '').match(/[aeiouy]+/g) ?? [],
  );
  return vowelRuns.length < FEWEST_SYLLABLES
    ? undefined
    : { letters: words.join('').length, syllables: vowelRuns.length };
}

/** Gives nothing for a text that is too short or not plain enough to go by. */
export function paceOf(text: string, spokenMs: number): Pace | undefined {
  const units = unitsOf(text);
  return units && { msPerLetter: spokenMs / units.letters, msPerSyllable: spokenMs / units.syllables };
}

/** Compares a reply with the pace at which its voice said something else. That is rough, so it only ever warns. */
export function findShorterThanUsual(signal: Signal, text: string, usual: Pace): SoundFinding[] {
  const units = unitsOf(text);
  if (!units) return [];
  const expectedMs = Math.min(units.letters * usual.msPerLetter, units.syllables * usual.msPerSyllable);
  const spokenMs = soundingMs(signal);
  if (spokenMs >= SUSPICIOUS_SHARE * expectedMs) return [];
  const message = `Some of the text may be missing: ${seconds(spokenMs)} of speech came, where this voice would take about ${seconds(expectedMs)}.`;
  return [finding('missing-speech', false, message, wholeOf(signal))];
}
