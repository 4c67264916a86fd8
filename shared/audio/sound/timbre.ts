import { finding, type SoundFinding, seconds } from './finding';
import { pitchOf } from './pitch';
import { type Signal, STEP_MS, soundingMs, stepsWithin, wholeOf } from './signal';
import { powerBetween, type Spectrum, spectrumAt, timbreDistance, timbreOf } from './spectrum';
import { quantile, spread, sum } from './statistics';

const SILENT_DB = -54;
const QUIET_DB = -48;
const EXAMINED_STEPS = 80;
/** One short vowel may be as steady as a tone. */
const SHORTEST_STEADY_MS = 900;
/** The timbre of speech strays further than this from its middle. */
const STEADY_DB = 2.6;
/** The usual window is too short to tell a hum of 50 Hz from one of 60 Hz. */
const NAMING_WINDOW_MS = 400;

export function findSilence(signal: Signal): SoundFinding | undefined {
  const { loudDb } = signal;
  const span = wholeOf(signal);
  const level = `its loudest parts are at ${Math.round(loudDb)} dBFS`;
  if (loudDb < -100) return finding('silence', true, `The audio is ${seconds(span.endMs)} of silence.`, span);
  if (loudDb < SILENT_DB) return finding('silence', true, `The audio is nearly silent: ${level}.`, span);
  if (soundingMs(signal) < 50) return finding('silence', true, 'The audio holds only a click.', span);
  return loudDb < QUIET_DB ? finding('silence', false, `The audio is very quiet: ${level}.`, span) : undefined;
}

/** Gives the strongest frequency, and the share of the power that lies elsewhere. */
function peakOf(spectrum: Spectrum): { hz: number; rest: number } {
  const { power, binHz } = spectrum;
  let top = 0;
  for (let bin = 1; bin < power.length; bin++) if ((power[bin] ?? 0) > (power[top] ?? 0)) top = bin;
  const hz = top * binHz;
  return { hz, rest: 1 - powerBetween(spectrum, hz - 90, hz + 90 + binHz) / (sum(power) || 1) };
}

/** Tells how much the fine detail of the spectrum stays the same: nearly 1 for a tone and about 0.5 for noise. */
function likeness(one: Spectrum, other: Spectrum): number {
  const shared = sum(one.power.map((value, bin) => Math.sqrt(value * (other.power[bin] ?? 0))));
  return (shared / Math.sqrt(sum(one.power) * sum(other.power))) ** 2;
}

function describeTone(signal: Signal, steps: number[]): string {
  const peaks = spread(steps, 5).map((step) => peakOf(spectrumAt(signal, step, NAMING_WINDOW_MS)).hz);
  return `The audio is a tone near ${Math.round(quantile(peaks, 0.5) / 10) * 10} Hz, not speech.`;
}

/** Speech moves from sound to sound. Noise, a tone and a buzz do not, however their volume changes. */
export function findSteadySound(signal: Signal): SoundFinding | undefined {
  const steps = spread(stepsWithin(25, signal), EXAMINED_STEPS);
  const spectra = steps.map((step) => spectrumAt(signal, step));
  const timbres = spectra.map(timbreOf);
  const middle = (timbres[0] ?? []).map((_, band) =>
    quantile(
      timbres.map((timbre) => timbre[band] ?? 0),
      0.5,
    ),
  );
  const change = quantile(
    timbres.map((timbre) => timbreDistance(timbre, middle)),
    0.6,
  );
  const impurity = quantile(
    spectra.map((spectrum) => peakOf(spectrum).rest),
    0.7,
  );
  const span = { startMs: (steps[0] ?? 0) * STEP_MS, endMs: wholeOf(signal).endMs };
  const long = soundingMs(signal) >= SHORTEST_STEADY_MS;
  const tone = (): SoundFinding => finding('tone', true, describeTone(signal, steps), span);
  if (impurity < 0.002) return tone();
  if (change > (long ? STEADY_DB : STEADY_DB / 2) && !isHiss(spectra)) return undefined;
  const steadiness = steps.map(
    (step, index) => likeness(spectra[index] as Spectrum, spectrumAt(signal, step + 3)) || 0,
  );
  if (quantile(steadiness, 0.5) > 0.88) return long || change < 0.3 ? tone() : undefined;
  // A short word on one vowel is steady too, but it has a pitch.
  if (!long && pitchOf(signal) !== undefined) return undefined;
  return finding('noise', true, 'The audio is noise, not speech.', span);
}

/** Even a whisper has resonances, so its power is never spread evenly over the whole spectrum. */
function isHiss(spectra: Spectrum[]): boolean {
  const flatness = spread(spectra, 12).map(
    ({ power }) =>
      Math.exp(sum(power.map((value) => Math.log(value + 1e-20))) / power.length) / (sum(power) / power.length),
  );
  return quantile(flatness, 0.25) > 0.35;
}
