import { readFileSync } from 'node:fs';
import path from 'node:path';
import { toMono } from '../../shared/audio/pcm';
import { joinAudio } from '../../shared/audio/resample';
import { decodeWav } from '../../shared/audio/wav';
import { UserError } from '../../shared/model/errors';
import type { Audio } from '../../shared/model/run-events';
import { containsWords } from '../../shared/trials/word-errors';
import { isInside, realLocation, statOf } from '../workspace/disk';
import { hearClips } from './hear-clips';
import type { TrialContext } from './voice-tester';

const MOST_MEGABYTES = 50;
/** This is above the dither that an editor adds to silence. */
const SILENT_PEAK = 0.0002;

export interface StepOutcome {
  detail: string;
  warning?: string;
}

/** Reads the WAV file of a `speak` step. A graph may send it to a vendor, so it must be one of the app's own files. */
export function readRecording(root: string, scenarioFile: string, name: string): Audio {
  const file = path.resolve(root, path.dirname(scenarioFile), name);
  const shown = path.relative(root, file);
  if (!isInside(realLocation(root), realLocation(file))) throw new UserError(`${name} is outside the app. Copy it in.`);
  const stats = statOf(file);
  if (!stats?.isFile()) throw new UserError(`There is no file ${shown}.`);
  if (stats.size > MOST_MEGABYTES * 2 ** 20) throw new UserError(`${shown} is larger than ${MOST_MEGABYTES} MB.`);
  const audio = decodeWav(readFileSync(file), shown);
  if (toMono(audio).some((sample) => Math.abs(sample) > SILENT_PEAK)) return audio;
  throw new UserError(`${shown} is silent${audio.channels > 1 ? ' once its channels are mixed' : ''}.`);
}

/** The recogniser mishears good voices too, so words that it misses fail the step only if the reply's text lacks them. */
export async function verifyHeard(
  context: TrialContext,
  words: string,
  reply: { text: string; frames: Audio[] },
): Promise<StepOutcome> {
  const { lines, whyNot } = await hearClips(context, [reply.text || words], [joinAudio(reply.frames)], (text) => text);
  const [line] = lines;
  const detail = line ? `Heard "${line.heard}"` : '';
  if (line && containsWords(line.heard, words)) return { detail };
  if (reply.text && !containsWords(reply.text, words))
    throw new UserError(`The reply was "${reply.text}" ${detail}`.trim());
  const warning = line
    ? `The recogniser did not hear "${words}". It may be mistaken, so listen to the voice.`
    : `Nothing listened for "${words}". ${whyNot}`;
  return { detail, warning };
}
