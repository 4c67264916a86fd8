import { between, type Signal, STEP_MS } from './signal';
import { decibels, sum } from './statistics';

const WINDOW_MS = 32;

/** The power at each multiple of `binHz`. */
export interface Spectrum {
  power: Float64Array;
  binHz: number;
}

/** Transforms in place. The length is a power of two. */
function fourier(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let index = 1, reversed = 0; index < size; index++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed ^= bit;
    if (index >= reversed) continue;
    const kept = real[index] ?? 0;
    real[index] = real[reversed] ?? 0;
    real[reversed] = kept;
  }
  for (let half = 1; half < size; half *= 2) {
    const stepCos = Math.cos(Math.PI / half);
    const stepSin = -Math.sin(Math.PI / half);
    for (let offset = 0, cos = 1, sin = 0; offset < half; offset++) {
      for (let low = offset; low < size; low += 2 * half) {
        const high = low + half;
        const re = (real[high] ?? 0) * cos - (imaginary[high] ?? 0) * sin;
        const im = (real[high] ?? 0) * sin + (imaginary[high] ?? 0) * cos;
        real[high] = (real[low] ?? 0) - re;
        imaginary[high] = (imaginary[low] ?? 0) - im;
        real[low] = (real[low] ?? 0) + re;
        imaginary[low] = (imaginary[low] ?? 0) + im;
      }
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
  }
}

let lastWindow = new Float64Array(0);

function hannWindow(length: number): Float64Array {
  if (lastWindow.length !== length) {
    lastWindow = new Float64Array(length).map((_, at) => Math.sin((Math.PI * at) / length) ** 2);
  }
  return lastWindow;
}

/** Gives the spectrum around the middle of a step. */
export function spectrumAt(signal: Signal, step: number, windowMs = WINDOW_MS): Spectrum {
  const middleMs = (step + 0.5) * STEP_MS;
  const samples = between(signal, middleMs - windowMs / 2, middleMs + windowMs / 2);
  const real = new Float64Array(2 ** Math.ceil(Math.log2((signal.rate * windowMs) / 1000)));
  const imaginary = new Float64Array(real.length);
  const count = Math.min(samples.length, real.length);
  const offset = sum(samples) / count;
  const window = hannWindow(count);
  for (let at = 0; at < count; at++) real[at] = ((samples[at] ?? 0) - offset) * (window[at] ?? 0);
  fourier(real, imaginary);
  const power = new Float64Array(real.length / 2);
  for (let bin = 0; bin < power.length; bin++) power[bin] = (real[bin] ?? 0) ** 2 + (imaginary[bin] ?? 0) ** 2;
  return { power, binHz: signal.rate / real.length };
}

export function powerBetween({ power, binHz }: Spectrum, fromHz: number, toHz: number): number {
  const end = Math.min(power.length, Math.round(toHz / binHz));
  let total = 0;
  for (let bin = Math.max(0, Math.round(fromHz / binHz)); bin < end; bin++) total += power[bin] ?? 0;
  return total;
}

/** These bands lie within a telephone's, so they mean the same at every sample rate. */
const BAND_EDGES = [100, 400, 700, 1050, 1450, 1950, 2600, 3600];

/** Gives the level of each band in dB against their mean, so it tells the timbre whatever the volume. */
export function timbreOf(spectrum: Spectrum): number[] {
  const floor = powerBetween(spectrum, 0, Number.POSITIVE_INFINITY) * 1e-5;
  const levels = BAND_EDGES.slice(1).map((top, band) =>
    decibels(floor + powerBetween(spectrum, BAND_EDGES[band] ?? 0, top)),
  );
  const mean = levels.reduce((total, level) => total + level) / levels.length;
  return levels.map((level) => level - mean);
}

/** Gives the root mean square of the differences, in dB. */
export function timbreDistance(one: number[], other: number[]): number {
  let squares = 0;
  for (let band = 0; band < one.length; band++) squares += ((one[band] ?? 0) - (other[band] ?? 0)) ** 2;
  return Math.sqrt(squares / one.length);
}
