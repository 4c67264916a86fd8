import type { Audio } from '../model/run-events';

export function durationMs({ pcm, sampleRate, channels, bytesPerSample }: Audio): number {
  const bytesPerSecond = sampleRate * channels * bytesPerSample;
  return bytesPerSecond > 0 ? (pcm.length / bytesPerSecond) * 1000 : 0;
}

/** Samples from -1 to 1, with the channels mixed. 8-bit audio is unsigned, as in a WAV file. */
export function toMono({ pcm, channels, bytesPerSample }: Audio): Float32Array {
  const stride = channels * bytesPerSample;
  const samples = new Float32Array(stride > 0 ? Math.floor(pcm.length / stride) : 0);
  const view = new DataView(pcm.buffer, pcm.byteOffset, pcm.byteLength);
  for (let index = 0; index < samples.length; index++) {
    let sum = 0;
    for (let at = index * stride; at < (index + 1) * stride; at += bytesPerSample) {
      // The top two bytes of a wider sample are all that 16-bit output keeps.
      sum += bytesPerSample === 1 ? (view.getUint8(at) - 128) * 256 : view.getInt16(at + bytesPerSample - 2, true);
    }
    samples[index] = sum / channels / 32768;
  }
  return samples;
}

/** 16-bit mono. */
export function fromMono(samples: Float32Array, sampleRate: number): Audio {
  const view = new DataView(new ArrayBuffer(samples.length * 2));
  for (const [index, sample] of samples.entries()) {
    view.setInt16(index * 2, Math.max(-32768, Math.min(32767, Math.round(sample * 32768))), true);
  }
  return { sampleRate, channels: 1, bytesPerSample: 2, pcm: new Uint8Array(view.buffer) };
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function sameFormat(one: Audio, other: Audio): boolean {
  return (['sampleRate', 'channels', 'bytesPerSample'] as const).every((key) => one[key] === other[key]);
}

export function totalDurationMs(frames: readonly Audio[]): number {
  return frames.reduce((sum, frame) => sum + durationMs(frame), 0);
}
