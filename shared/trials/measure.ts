import { durationMs } from '../audio/pcm';
import type { Audio } from '../model/run-events';
import type { VoiceMetrics } from './model';

/** This is -40 dBFS. Anything quieter before the first word counts as silence. */
const SILENCE = 0.01;

/** Gives each sample from -1 to 1, with the channels apart, since mixing them would hide clipping in one. */
function levelsOf({ pcm, bytesPerSample }: Audio): Float32Array {
  const levels = new Float32Array(Math.floor(pcm.length / bytesPerSample));
  const view = new DataView(pcm.buffer, pcm.byteOffset, pcm.byteLength);
  for (let index = 0; index < levels.length; index++) {
    // 8-bit PCM is unsigned. Of a wider sample, the top 16 bits are exact enough.
    levels[index] =
      bytesPerSample === 1
        ? (view.getUint8(index) - 128) / 128
        : view.getInt16((index + 1) * bytesPerSample - 2, true) / 32768;
  }
  return levels;
}

/** Interpolates between the two nearest values. */
export function percentile(values: number[], percent: number): number | undefined {
  const sorted = [...values].sort((a, b) => a - b);
  const rank = ((sorted.length - 1) * percent) / 100;
  const below = sorted[Math.floor(rank)];
  const above = sorted[Math.ceil(rank)];
  return below === undefined || above === undefined ? undefined : below + (above - below) * (rank % 1);
}

/** Gives the figures that the audio alone decides, over all of one voice's clips. */
export function measureClips(clips: Audio[]): VoiceMetrics {
  const [first] = clips;
  if (!first) return {};
  let [samples, energy, peak, clipped, lengthMs] = [0, 0, 0, 0, 0];
  const silences: number[] = [];
  for (const clip of clips) {
    const levels = levelsOf(clip);
    const highest = clip.bytesPerSample === 1 ? 127 / 128 : 32767 / 32768;
    for (const level of levels) {
      energy += level * level;
      peak = Math.max(peak, Math.abs(level));
      if (Math.abs(level) >= highest) clipped++;
    }
    samples += levels.length;
    lengthMs += durationMs(clip);
    const sound = levels.findIndex((level) => Math.abs(level) > SILENCE);
    silences.push(durationMs(clip) * (sound < 0 ? 1 : sound / levels.length));
  }
  return {
    lengthMs,
    sampleRate: first.sampleRate,
    loudnessDbfs: peak > 0 ? 10 * Math.log10(energy / samples) : undefined,
    peakDbfs: peak > 0 ? 20 * Math.log10(peak) : undefined,
    clippedSamples: clipped,
    leadingSilenceMs: percentile(silences, 50),
  };
}
