import { type Signal, stepsWithin } from './signal';
import { type Spectrum, spectrumAt } from './spectrum';
import { spread, sum } from './statistics';

/** The first three resonances of a man's vowels, in Hz, after Peterson and Barney (1952), and three neutral ones. */
const VOWELS = [
  [270, 2290, 3010],
  [390, 1990, 2550],
  [530, 1840, 2480],
  [660, 1720, 2410],
  [730, 1090, 2440],
  [570, 840, 2410],
  [440, 1020, 2240],
  [300, 870, 2240],
  [640, 1190, 2390],
  [490, 1350, 1690],
  [500, 1500, 2500],
  [280, 1500, 2500],
  [350, 1200, 2500],
];
const BANDS = 24;
const TOP_HZ = 3500;
/** The centres run from 250 Hz to the top, closer together at the low end. */
const CENTRES = Array.from({ length: BANDS }, (_, band) => 650 * ((TOP_HZ + 400) / 650) ** (band / (BANDS - 1)) - 400);
/** The scales that are tried lie a semitone apart, from a sixth to more than three. */
const SCALES = Array.from({ length: 53 }, (_, index) => 2 ** ((index - 31) / 12));

/** A band is wide enough to bridge the harmonics of a high voice. */
function envelopeOf({ power, binHz }: Spectrum, scale: number, floor: number): number[] {
  return CENTRES.map((centre) => {
    const middle = (scale * centre) / binHz;
    const reach = Math.max(1, (scale * (190 + 0.05 * centre)) / binHz);
    let total = 0;
    for (let bin = Math.max(0, Math.ceil(middle - reach)); bin < middle + reach && bin < power.length; bin++) {
      total += (power[bin] ?? 0) * (1 - Math.abs(bin - middle) / reach);
    }
    return Math.log(total / reach + floor);
  });
}

function dot(one: number[], other: number[]): number {
  let total = 0;
  for (let band = 0; band < BANDS; band++) total += (one[band] ?? 0) * (other[band] ?? 0);
  return total;
}

const SLOPE = CENTRES.map((_, band) => band - (BANDS - 1) / 2);
/** A level, a slope and a bend, none of which overlaps another. They come from the source, not from the resonances. */
const TRENDS = [SLOPE.map(() => 1), SLOPE, SLOPE.map((x) => x * x - dot(SLOPE, SLOPE) / BANDS)];

/** Leaves the resonances of each envelope. What all envelopes share is half the voice's and half the microphone's. */
function resonancesOf(envelopes: number[][]): number[][] {
  const shared = CENTRES.map((_, band) => sum(envelopes.map((envelope) => envelope[band] ?? 0)) / envelopes.length);
  return envelopes.map((envelope) =>
    TRENDS.reduce(
      (levels, trend) => {
        const amount = dot(levels, trend) / dot(trend, trend);
        return levels.map((level, band) => level - amount * (trend[band] ?? 0));
      },
      envelope.map((level, band) => level - (shared[band] ?? 0) / 2),
    ),
  );
}

function vowelSpectrum(resonances: number[]): Spectrum {
  const binHz = 20;
  const gain = (hz: number, at: number): number => at ** 4 / ((at ** 2 - hz ** 2) ** 2 + ((80 + at / 25) * hz) ** 2);
  const power = Float64Array.from({ length: 250 }, (_, bin) =>
    [...resonances, 3500, 4500].reduce((product, at) => product * gain(bin * binHz, at), 1),
  );
  return { power, binHz };
}

const VOWEL_SHAPES = resonancesOf(VOWELS.map((vowel) => envelopeOf(vowelSpectrum(vowel), 1, 0))).map((shape) =>
  shape.map((level) => level / Math.sqrt(dot(shape, shape))),
);

export interface ScaleFit {
  /** How high the resonances lie: 1 for a man, about 1.25 for a woman. Neither pitch nor pace changes it. */
  scale: number;
  /** How much the sounds resemble vowels at that scale, from 0 to 1. */
  fit: number;
}

/** Tries every possible scale that the sample rate has room for. */
export function fitFormantScales(signal: Signal, possible: (scale: number) => boolean): ScaleFit[] {
  const spectra = spread(stepsWithin(15, signal), 100).map((step) => spectrumAt(signal, step));
  const floors = spectra.map(({ power }) => sum(power) * 1e-8 + 1e-20);
  return SCALES.filter((scale) => scale * TOP_HZ <= 0.6 * signal.rate && possible(scale)).map((scale) => {
    const heard = resonancesOf(spectra.map((spectrum, index) => envelopeOf(spectrum, scale, floors[index] ?? 0)));
    const matched = sum(heard.map((shape) => Math.max(...VOWEL_SHAPES.map((vowel) => dot(shape, vowel)))));
    return { scale, fit: matched / (sum(heard.map((shape) => Math.sqrt(dot(shape, shape)))) || 1) };
  });
}
