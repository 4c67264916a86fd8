import type { Audio } from '../model/run-events';
import { joinBytes, sameFormat } from './pcm';
import { isOutOfStep } from './sound/sample-format';

/**
 * Gives a function that makes each frame of a stream safe to play alone. A sample that is split between frames is put
 * together again, and a stream that has slipped by a byte is brought back in step. Either would be full-scale noise.
 * Frames with another `source` do not continue the ones before.
 */
export function createSampleAligner(): (frame: Audio, source: string) => Audio {
  let held: { rest: Audio; source: string } | undefined;
  return (frame, source) => {
    const rest = held?.source === source && sameFormat(held.rest, frame) ? held.rest.pcm : undefined;
    const joined = rest?.length ? joinBytes([rest, frame.pcm]) : frame.pcm;
    const pcm = isOutOfStep({ ...frame, pcm: joined }) ? joined.subarray(1) : joined;
    const whole = pcm.length - (pcm.length % (frame.bytesPerSample * frame.channels) || 0);
    held = { rest: { ...frame, pcm: pcm.slice(whole) }, source };
    return { ...frame, pcm: pcm.subarray(0, whole) };
  };
}
