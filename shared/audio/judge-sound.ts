import type { Audio } from '../model/run-events';
import { joinFrames } from './join-frames';
import { toMono } from './pcm';
import { findContainer, findText, headerlessCodec } from './sound/bytes';
import { findClipping } from './sound/clipping';
import { findCuts } from './sound/cuts';
import { finding, NOT_SPEECH_KINDS, type SoundFinding } from './sound/finding';
import { findLongPause, findTooLittle, findWrongLength, type KnownPart } from './sound/length';
import { findWrongRate } from './sound/rate';
import { findRepeat, findRepeatedFrame } from './sound/repeats';
import { findSlippedBytes, findSplitFrame, findWrongFormat } from './sound/sample-format';
import { type Signal, signalOf, soundingMs } from './sound/signal';
import { findStall, type TimedFrame } from './sound/stalls';
import { findSilence, findSteadySound } from './sound/timbre';
import { findShorterThanUsual, type Pace, paceOf } from './sound/usual-pace';

export { NOT_SPEECH_KINDS, type SoundFinding, type SoundKind } from './sound/finding';
export type { KnownPart, Pace, TimedFrame };

const NOWHERE = { startMs: 0, endMs: 0 };

export function isFailure({ severity }: SoundFinding): boolean {
  return severity === 'failure';
}

export function isNotSpeech(found: SoundFinding): boolean {
  return isFailure(found) && NOT_SPEECH_KINDS.some((kind) => kind === found.kind);
}

function isPlayable({ sampleRate, channels, bytesPerSample }: Audio): boolean {
  const counts = [channels, bytesPerSample].every((count) => Number.isInteger(count) && count >= 1 && count <= 8);
  return counts && sampleRate >= 1000 && sampleRate <= 768_000;
}

function findSteadyOrCoded(audio: Audio, signal: Signal): SoundFinding | undefined {
  const steady = findSteadySound(signal);
  const codec = steady?.kind === 'noise' && headerlessCodec(audio);
  if (!steady || !codec) return steady;
  return finding(
    'container',
    true,
    `The audio is ${codec}, not PCM, so it plays as noise. Ask the vendor for raw PCM.`,
    steady,
  );
}

/** The order puts a cause before its symptoms, and the search ends at the first failure. */
function examine(allFrames: readonly Audio[]): { found: SoundFinding[]; speech?: { audio: Audio; signal: Signal } } {
  const frames = allFrames.filter(({ pcm }) => pcm.length > 0);
  if (frames.length === 0) return { found: [finding('silence', true, 'There is no audio.', NOWHERE)] };
  const unplayable = frames.find((frame) => !isPlayable(frame));
  if (unplayable) {
    const { sampleRate, channels, bytesPerSample } = unplayable;
    const message = `A frame says ${sampleRate} Hz, ${channels} channels and ${bytesPerSample} bytes for a sample, which cannot be played.`;
    return { found: [finding('sample-format', true, message, NOWHERE)] };
  }
  const audio = joinFrames(frames);
  const signal = signalOf(toMono(audio), audio.sampleRate);
  const found: SoundFinding[] = [];
  for (const find of [
    () => findContainer(audio),
    () => findWrongFormat(audio),
    () => findText(audio),
    () => findSplitFrame(frames),
    () => findSilence(signal),
    () => findSlippedBytes(audio),
    () => findSteadyOrCoded(audio, signal),
    () => findClipping(signal),
  ]) {
    const result = find();
    if (result && isFailure(result)) return { found: [result] };
    if (result) found.push(result);
  }
  return { found, speech: { audio, signal } };
}

/** Tells why the audio is plainly not speech, if so. It needs no text, and is cheap enough for every turn. */
export function findNotSpeech(frames: readonly Audio[]): SoundFinding | undefined {
  return examine(frames).found.find(isFailure);
}

/** Gives how long the audio sounds, without its pauses. */
export function measureSoundingMs(frames: readonly Audio[]): number {
  const audio = joinFrames(frames.filter(isPlayable));
  return soundingMs(signalOf(toMono(audio), audio.sampleRate));
}

export function measurePace(frames: readonly Audio[], text: string): Pace | undefined {
  return paceOf(text, measureSoundingMs(frames));
}

export interface SoundOptions {
  /** What the audio should say. Without it, pace and repeats are not judged. */
  text?: string;
  /** The parts of the text as the same voice said them alone. They show a dropped sentence at any pace. */
  parts?: readonly KnownPart[];
  /** The pace at which the same voice said another text. */
  pace?: Pace;
  /** The speech was interrupted, so its end and its length prove nothing. */
  interrupted?: boolean;
}

/**
 * Judges one whole utterance, and gives the failures before the warnings. Stalls are judged only if every frame has
 * its `arrivedMs`. Audio that is not speech gets that one finding, since all else would follow from it.
 */
export function judgeSound(frames: readonly TimedFrame[], options: SoundOptions = {}): SoundFinding[] {
  const { found, speech } = examine(frames);
  if (!speech) return found;
  const { audio, signal } = speech;
  const { text, parts, pace, interrupted } = options;
  const wholeText = interrupted ? undefined : text;
  const rate = findWrongRate(audio, signal, wholeText);
  found.push(...rate, ...findStall(frames, signal));
  // At a wrong rate every length is wrong too.
  if (!rate.some(isFailure)) {
    const repeats = [...findRepeatedFrame(frames), ...(wholeText ? findRepeat(signal, wholeText) : [])];
    const length = parts?.length && !interrupted && repeats.length === 0 ? findWrongLength(signal, parts) : [];
    found.push(
      ...findCuts(signal, text).filter(({ kind }) => !interrupted || kind !== 'cut-end'),
      ...repeats,
      ...length,
      ...(wholeText && length.length === 0 ? findTooLittle(signal, wholeText) : []),
      ...(wholeText && pace ? findShorterThanUsual(signal, wholeText, pace) : []),
      ...findLongPause(signal),
    );
  }
  return [...found.filter(isFailure), ...found.filter((one) => !isFailure(one))];
}
