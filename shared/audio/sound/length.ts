import { finding, type SoundFinding, type Span, seconds } from './finding';
import { type Signal, STEP_MS, soundingMs, wholeOf } from './signal';
import { sum } from './statistics';
import { syllablesIn } from './syllables';

/** A part of the text, with how long this voice sounded when it said that part alone. */
export interface KnownPart {
  text: string;
  soundingMs: number;
}

/** These are in syllables for a second of sound. Ordinary speech has 5, and speech at double speed has up to 13. */
const IMPOSSIBLE_PACE = 20;
const SUSPICIOUS_PACE = 15;
const LONGEST_PAUSE_MS = 2500;

export function findTooLittle(signal: Signal, text: string): SoundFinding[] {
  const [syllables, spokenMs] = [syllablesIn(text), soundingMs(signal)];
  const pace = (syllables - 1) / (spokenMs / 1000);
  if (pace < SUSPICIOUS_PACE) return [];
  const message = `There is too little audio for the text: ${seconds(spokenMs)} of sound for about ${Math.round(syllables)} syllables.`;
  return [finding('missing-speech', pace >= IMPOSSIBLE_PACE, message, wholeOf(signal))];
}

export function findLongPause({ sounding }: Signal): SoundFinding[] {
  const at = sounding.findIndex((step, index) => (step - (sounding[index - 1] ?? 0)) * STEP_MS > LONGEST_PAUSE_MS);
  if (at < 0) return [];
  const span = { startMs: (sounding[at - 1] ?? 0) * STEP_MS, endMs: (sounding[at] ?? 0) * STEP_MS };
  const lengthMs = span.endMs - span.startMs;
  const message = `It is silent for ${seconds(lengthMs)} from ${seconds(span.startMs)}.`;
  return [finding('dropout', lengthMs > 1.6 * LONGEST_PAUSE_MS, message, span)];
}

/** Gives the place that lies between two amounts of sound. */
function spanOfSound({ sounding }: Signal, fromMs: number, toMs: number): Span {
  const place = (ms: number): number =>
    (sounding[Math.max(0, Math.min(sounding.length - 1, Math.round(ms / STEP_MS)))] ?? 0) * STEP_MS;
  return { startMs: place(fromMs), endMs: place(toMs) };
}

/** Compares the audio with the voice's own pace, which shows a lost sentence however brisk the voice is. */
export function findWrongLength(signal: Signal, parts: readonly KnownPart[]): SoundFinding[] {
  const expectedMs = sum(parts.map((part) => part.soundingMs));
  const spokenMs = soundingMs(signal);
  const share = spokenMs / expectedMs;
  if (!(share < 0.86 || share > 1.18)) return [];
  const misfit = (part: KnownPart): number => Math.abs(Math.abs(spokenMs - expectedMs) - part.soundingMs);
  const part = parts.reduce((one, other) => (misfit(other) < misfit(one) ? other : one));
  const beforeMs = sum(parts.slice(0, parts.indexOf(part)).map((earlier) => earlier.soundingMs));
  const explains = misfit(part) < part.soundingMs / 5;
  const figures = `${seconds(spokenMs)} of speech came, where the same sentences took ${seconds(expectedMs)} one by one.`;
  if (share < 1) {
    const cause = explains ? `A sentence is missing, probably "${part.text}"` : 'Some of the text is missing.';
    const span = explains ? spanOfSound(signal, beforeMs - 100, beforeMs + 100) : wholeOf(signal);
    return [finding('missing-speech', share < 0.8, `${cause} Only ${figures}`, span)];
  }
  const cause = explains ? `A sentence is repeated, probably "${part.text}"` : 'It says more than the text.';
  const span = explains
    ? spanOfSound(signal, beforeMs + part.soundingMs, beforeMs + 2 * part.soundingMs)
    : wholeOf(signal);
  return [finding('extra-speech', share > 1.23, `${cause} ${figures}`, span)];
}
