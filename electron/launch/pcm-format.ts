import type { Audio } from '../../shared/model/run-events';

/** Writes mono samples as PCM of any width, the same in each channel. */
export function encodePcm(samples: Float32Array, { channels, bytesPerSample }: Omit<Audio, 'pcm'>): Uint8Array {
  const pcm = Buffer.alloc(samples.length * channels * bytesPerSample);
  const loudest = 2 ** (8 * bytesPerSample - 1) - 1;
  for (let at = 0; at < samples.length * channels; at++) {
    const value = Math.round(Math.max(-1, Math.min(1, samples[Math.floor(at / channels)] ?? 0)) * loudest);
    if (bytesPerSample === 1) pcm[at] = value + 128;
    else pcm.writeIntLE(value, at * bytesPerSample, bytesPerSample);
  }
  return pcm;
}
