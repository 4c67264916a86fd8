import type { Span } from './finding';
import { decibels, quantile } from './statistics';

export const STEP_MS = 10;
/** What is this far below the loud parts counts as a pause. */
const PAUSE_DB = 30;

/** Mono audio, with its level in each step of 10 ms. */
export interface Signal {
  samples: Float32Array;
  rate: number;
  /** In dBFS, without any constant offset. */
  levels: Float32Array;
  /** The level of the loud parts, which in speech are the stressed vowels. */
  loudDb: number;
  /** The steps that are not pauses. */
  sounding: number[];
}

export function levelOf(samples: Float32Array): number {
  let total = 0;
  let squares = 0;
  for (let at = 0; at < samples.length; at++) {
    const sample = samples[at] ?? 0;
    total += sample;
    squares += sample * sample;
  }
  const count = samples.length || 1;
  return decibels(Math.max(0, squares / count - (total / count) ** 2));
}

export function between(
  { samples, rate }: Pick<Signal, 'samples' | 'rate'>,
  fromMs: number,
  toMs: number,
): Float32Array {
  const index = (ms: number): number => Math.max(0, Math.round((ms * rate) / 1000));
  return samples.subarray(index(fromMs), index(toMs));
}

export function signalOf(samples: Float32Array, rate: number): Signal {
  const length = Math.ceil((samples.length / rate) * (1000 / STEP_MS));
  const levels = Float32Array.from({ length }, (_, step) =>
    levelOf(between({ samples, rate }, step * STEP_MS, (step + 1) * STEP_MS)),
  );
  // A click is too short to set the level, and long silences must not lower it.
  const loudest = levels.toSorted().at(-Math.min(length, 6)) ?? decibels(0);
  const loudDb = quantile(
    levels.filter((level) => level > loudest - PAUSE_DB),
    0.85,
  );
  return { samples, rate, levels, loudDb, sounding: stepsWithin(PAUSE_DB, { levels, loudDb }) };
}

/** Gives the steps that are at most `rangeDb` below the loud parts. */
export function stepsWithin(rangeDb: number, { levels, loudDb }: Pick<Signal, 'levels' | 'loudDb'>): number[] {
  return [...levels.keys()].filter((step) => (levels[step] ?? 0) > loudDb - rangeDb);
}

export function soundingMs({ sounding }: Signal): number {
  return sounding.length * STEP_MS;
}

export function wholeOf({ samples, rate }: Signal): Span {
  return { startMs: 0, endMs: (samples.length / rate) * 1000 };
}
