export const SAMPLE_RATE = 16_000;
/** Whisper always looks at thirty seconds. */
export const FRAMES = 3000;
const WINDOW = 400;
const HOP = 160;
const BINS = WINDOW / 2 + 1;
const FLOOR = -10;
const RANGE = 8;

/** Slaney's mel scale is linear up to 1 kHz, which is 15 mel, and logarithmic above. */
const LOG_STEP = Math.log(6.4) / 27;
const TOP_MEL = 15 + Math.log(SAMPLE_RATE / 2 / 1000) / LOG_STEP;
const hertzOf = (mel: number): number => (mel < 15 ? (mel * 200) / 3 : 1000 * Math.exp(LOG_STEP * (mel - 15)));

const COSINE = Float64Array.from({ length: WINDOW }, (_, index) => Math.cos((2 * Math.PI * index) / WINDOW));
const SINE = Float64Array.from({ length: WINDOW }, (_, index) => Math.sin((2 * Math.PI * index) / WINDOW));

function melFilters(bands: number): [bin: number, weight: number][][] {
  const edge = (index: number): number => hertzOf((TOP_MEL * index) / (bands + 1));
  return Array.from({ length: bands }, (_, band) => {
    const [low, middle, high] = [edge(band), edge(band + 1), edge(band + 2)];
    return Array.from({ length: BINS }, (_, bin): [number, number] => {
      const hertz = (bin * SAMPLE_RATE) / WINDOW;
      const height = Math.min((hertz - low) / (middle - low), (high - hertz) / (high - middle));
      return [bin, (2 * height) / (high - low)];
    }).filter(([, weight]) => weight > 0);
  });
}

/** The window's length is no power of two, so this is a plain Fourier transform, folded about the window's middle. */
function powerSpectrum(samples: Float32Array, centre: number): Float64Array {
  const even = new Float64Array(WINDOW / 2);
  const odd = new Float64Array(WINDOW / 2);
  for (let step = 0; step < WINDOW / 2; step++) {
    const hann = 0.5 + 0.5 * (COSINE[step] ?? 0);
    const after = samples[centre + step] ?? 0;
    const before = step === 0 ? 0 : (samples[Math.abs(centre - step)] ?? 0);
    even[step] = hann * (after + before);
    odd[step] = hann * (after - before);
  }
  const power = new Float64Array(BINS);
  for (let bin = 0; bin < BINS; bin++) {
    let real = 0;
    let imaginary = 0;
    for (let step = 0, angle = 0; step < WINDOW / 2; step++, angle = (angle + bin) % WINDOW) {
      real += (even[step] ?? 0) * (COSINE[angle] ?? 0);
      imaginary += (odd[step] ?? 0) * (SINE[angle] ?? 0);
    }
    power[bin] = real * real + imaginary * imaginary;
  }
  return power;
}

/** Gives the features that Whisper was trained on, band after band. What follows the samples counts as silence. */
export function logMel(samples: Float32Array, bands: number): Float32Array {
  const filters = melFilters(bands);
  const features = new Float32Array(bands * FRAMES).fill(FLOOR);
  let loudest = FLOOR;
  for (let frame = 0; frame < FRAMES && frame * HOP < samples.length + WINDOW / 2; frame++) {
    const power = powerSpectrum(samples, frame * HOP);
    for (const [band, filter] of filters.entries()) {
      const energy = filter.reduce((sum, [bin, weight]) => sum + weight * (power[bin] ?? 0), 0);
      const level = Math.max(FLOOR, Math.log10(energy));
      features[band * FRAMES + frame] = level;
      loudest = Math.max(loudest, level);
    }
  }
  return features.map((level) => (Math.max(level, loudest - RANGE) + 4) / 4);
}
