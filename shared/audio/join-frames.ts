import type { Audio } from '../model/run-events';
import { joinBytes, sameFormat } from './pcm';
import { joinAudio } from './resample';

/** Joins frames of one format untouched, so that the bytes are those that were sent. Others are converted. */
export function joinFrames(frames: readonly Audio[]): Audio {
  const [first] = frames;
  if (!first || !frames.every((frame) => sameFormat(frame, first))) return joinAudio(frames);
  const { sampleRate, channels, bytesPerSample } = first;
  return { sampleRate, channels, bytesPerSample, pcm: joinBytes(frames.map(({ pcm }) => pcm)) };
}
