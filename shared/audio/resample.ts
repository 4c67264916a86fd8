import type { Audio } from '../model/run-events';
import { fromMono, joinBytes, sameFormat, toMono } from './pcm';

/** Lobes of the windowed sinc on each side of a sample. */
const LOBES = 8;
const STEPS = 256;
const KERNEL = Float32Array.from({ length: LOBES * STEPS + 1 }, (_, step) => {
  const x = (Math.PI * step) / STEPS;
  return step === 0 ? 1 : (Math.sin(x) / x) * (0.5 + 0.5 * Math.cos(x / LOBES));
});

/** Converts a stream chunk by chunk, with no click at the joins. Pass `last` to get the tail that it holds back. */
export function createResampler(from: number, to: number): (chunk: Float32Array, last?: boolean) => Float32Array {
  if (from === to) return (chunk) => chunk;
  const cutoff = Math.min(1, to / from);
  const reach = LOBES / cutoff;
  let held = new Float32Array(0);
  let dropped = 0;
  let made = 0;

  return (chunk, last = false) => {
    const input = new Float32Array(held.length + chunk.length);
    input.set(held);
    input.set(chunk, held.length);
    const usable = dropped + input.length - (last ? 0 : reach);
    const output = new Float32Array(Math.max(0, Math.round((usable * to) / from) - made));
    for (let index = 0; index < output.length; index++) {
      const centre = ((made + index) * from) / to - dropped;
      const end = Math.min(input.length - 1, centre + reach);
      let sum = 0;
      for (let at = Math.max(0, Math.ceil(centre - reach)); at <= end; at++) {
        sum += (input[at] ?? 0) * (KERNEL[Math.round(Math.abs(at - centre) * cutoff * STEPS)] ?? 0);
      }
      output[index] = sum * cutoff;
    }
    made += output.length;
    const spent = Math.max(0, Math.floor((made * from) / to - reach) - dropped);
    held = input.subarray(spent);
    dropped += spent;
    return output;
  };
}

/** Gives 16-bit mono of the same length and pitch. */
export function resample(audio: Audio, sampleRate: number): Audio {
  if (audio.sampleRate === sampleRate && audio.channels === 1 && audio.bytesPerSample === 2) return audio;
  return fromMono(createResampler(audio.sampleRate, sampleRate)(toMono(audio), true), sampleRate);
}

/** Joins frames of any formats into 16-bit mono, by default at the highest rate among them. */
export function joinAudio(frames: readonly Audio[], sampleRate?: number): Audio {
  const rate = sampleRate ?? (frames.reduce((highest, frame) => Math.max(highest, frame.sampleRate), 0) || 16000);
  const runs: { format: Audio; parts: Uint8Array[] }[] = [];
  for (const frame of frames) {
    const run = runs.at(-1);
    if (run && sameFormat(run.format, frame)) run.parts.push(frame.pcm);
    else if (frame.sampleRate > 0) runs.push({ format: frame, parts: [frame.pcm] });
  }
  const pcm = joinBytes(
    runs.map(({ format, parts }) => {
      const bytes = resample({ ...format, pcm: joinBytes(parts) }, rate).pcm;
      return bytes.subarray(0, bytes.length - (bytes.length % 2));
    }),
  );
  return { sampleRate: rate, channels: 1, bytesPerSample: 2, pcm };
}
