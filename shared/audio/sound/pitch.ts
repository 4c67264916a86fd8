import { between, type Signal, STEP_MS, stepsWithin } from './signal';
import { quantile, spread } from './statistics';

const LOWEST_HZ = 28;
const HIGHEST_HZ = 900;
const WORKING_RATE = 6000;
const WINDOW_MS = 30;
/** A sound is voiced if it differs this little from itself one period later. */
const APERIODICITY = 0.25;

/** Follows de Cheveigné and Kawahara's YIN, without its refinements. */
function pitchAt(signal: Signal, step: number): number | undefined {
  const factor = Math.max(1, Math.floor(signal.rate / WORKING_RATE));
  const rate = signal.rate / factor;
  const source = between(signal, step * STEP_MS - WINDOW_MS / 2, step * STEP_MS + WINDOW_MS / 2 + 1000 / LOWEST_HZ);
  const samples = new Float32Array(Math.max(0, Math.floor(source.length / factor) - 2));
  // A mean over three of the new samples leaves mostly the low harmonics.
  for (let at = 0; at < samples.length; at++) {
    for (let from = at * factor; from < (at + 3) * factor; from++)
      samples[at] = (samples[at] ?? 0) + (source[from] ?? 0);
  }
  const width = Math.round((rate * WINDOW_MS) / 1000);
  let total = 0;
  let previous = 1;
  for (let lag = 1; lag + width <= samples.length; lag++) {
    let difference = 0;
    for (let at = 0; at < width; at++) difference += ((samples[at] ?? 0) - (samples[at + lag] ?? 0)) ** 2;
    total += difference;
    const aperiodicity = (difference * lag) / total;
    if (previous < APERIODICITY && aperiodicity > previous && lag > rate / HIGHEST_HZ) return rate / (lag - 1);
    previous = aperiodicity;
  }
  return undefined;
}

/** Gives the median pitch in Hz, or nothing for a whisper. */
export function pitchOf(signal: Signal): number | undefined {
  const steps = spread(stepsWithin(12, signal), 60);
  const pitches = steps.flatMap((step) => pitchAt(signal, step) ?? []);
  return pitches.length >= Math.max(5, steps.length / 6) ? quantile(pitches, 0.5) : undefined;
}
