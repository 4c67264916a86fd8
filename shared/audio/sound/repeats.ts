import type { Audio } from '../../model/run-events';
import { lettersOf } from '../letters';
import { durationMs } from '../pcm';
import { finding, type SoundFinding, seconds } from './finding';
import { type Signal, STEP_MS } from './signal';
import { spectrumAt, timbreDistance, timbreOf } from './spectrum';

const SHORTEST_MS = 700;
/** The search takes time by the square of the length, so it ends here. */
const SEARCHED_MS = 30_000;
/** Two takes of one sound differ by less than this. */
const ALIKE_DB = 1.8;

/** Gives the share of the text that its longest repeated passage takes up. */
function repeatedShare(text: string): number {
  const characters = [...lettersOf(text)];
  // A digit takes about as long to say as five letters.
  const spell = (each: string): string[] => (/\p{N}/u.test(each) ? [...'abcde'].map((part) => each + part) : [each]);
  const letters = characters.slice(0, 2000).flatMap(spell).slice(0, 2000);
  let longest = 0;
  for (let lag = 1; lag < letters.length; lag++) {
    for (let at = lag, run = 0; at < letters.length; at++) {
      run = letters[at] === letters[at - lag] ? run + 1 : 0;
      longest = Math.max(longest, run);
    }
  }
  return longest / (letters.length || 1);
}

/** Finds the longest passage that sounds the same as an earlier one, and reports it unless the text repeats too. */
export function findRepeat(signal: Signal, text: string): SoundFinding[] {
  const sounding = signal.sounding.filter((step) => step * STEP_MS < SEARCHED_MS);
  const timbres: (number[] | undefined)[] = Array((sounding.at(-1) ?? 0) + 1).fill(undefined);
  for (const step of sounding) timbres[step] = timbreOf(spectrumAt(signal, step));
  let best = { score: 0, steps: 0, from: 0, to: 0, lag: 0 };
  for (let lag = SHORTEST_MS / STEP_MS; lag < timbres.length; lag++) {
    let [score, steps, from] = [0, 0, 0];
    for (const step of sounding) {
      if (step < lag) continue;
      const [now, before] = [timbres[step], timbres[step - lag]];
      score += ALIKE_DB - Math.min(6, now && before ? timbreDistance(now, before) : 6);
      if (score <= 0) [score, steps] = [0, 0];
      else if (steps++ === 0) from = step;
      if (score > best.score) best = { score, steps, from, to: step, lag };
    }
  }
  const share = repeatedShare(text);
  const allowedSteps = share * signal.sounding.length * 1.6;
  const fails = best.steps >= Math.max(SHORTEST_MS / STEP_MS + allowedSteps / 2, allowedSteps);
  // A wrong repeat makes the audio longer, and with it the part that the text seems to explain.
  const explainedSteps = (share / (1 - share)) * (signal.sounding.length - best.steps);
  if (!fails && best.steps < Math.max(SHORTEST_MS / STEP_MS, 1.4 * explainedSteps)) return [];
  const span = { startMs: best.from * STEP_MS, endMs: best.to * STEP_MS };
  const message = `It ${fails ? 'repeats' : 'may repeat'} itself: the speech from ${seconds(span.startMs)} to ${seconds(span.endMs)} was already said at ${seconds((best.from - best.lag) * STEP_MS)}.`;
  return [finding('extra-speech', fails, message, span)];
}

/** A frame that is sent twice plays as a stutter. */
export function findRepeatedFrame(frames: readonly Audio[]): SoundFinding[] {
  let startMs = 0;
  for (const [index, frame] of frames.entries()) {
    const { pcm } = frame;
    const before = frames[index - 1]?.pcm;
    const endMs = startMs + durationMs(frame);
    const same = before?.length === pcm.length && pcm.every((byte, at) => byte === before[at]);
    if (same && endMs - startMs >= 15 && new Set(pcm).size > 64) {
      const message = `It stutters: the frame at ${seconds(startMs)} repeats the one before it.`;
      return [finding('extra-speech', true, message, { startMs, endMs })];
    }
    startMs = endMs;
  }
  return [];
}
