import { finding, type SoundFinding } from './finding';
import { between, type Signal, STEP_MS } from './signal';
import { sum } from './statistics';

const HEAVY = 0.05;
const NOTICEABLE = 0.01;

/** Counts samples at the audio's own ceiling, since it may have been turned down after it was clipped. */
export function findClipping(signal: Signal): SoundFinding | undefined {
  let ceiling = 0;
  for (let at = 0; at < signal.samples.length; at++)
    ceiling = Math.max(ceiling, 0.99 * Math.abs(signal.samples[at] ?? 0));
  let wraps = 0;
  const shares = signal.sounding.map((step) => {
    const samples = between(signal, step * STEP_MS, (step + 1) * STEP_MS);
    let clipped = 0;
    for (let at = 0; at < samples.length; at++) {
      const sample = samples[at] ?? 0;
      if (Math.abs(sample) >= ceiling) clipped++;
      else if (at > 0 && Math.abs(sample - (samples[at - 1] ?? 0)) > 1.7) wraps++;
    }
    return clipped / (samples.length || 1);
  });
  const share = sum(shares) / shares.length;
  const worst = shares.reduce((top, value, at) => (value > (shares[top] ?? 0) ? at : top), 0);
  const worstMs = (signal.sounding[worst] ?? 0) * STEP_MS;
  const span = { startMs: Math.max(0, worstMs - 100), endMs: worstMs + 100 };
  if (share < HEAVY && wraps >= 20 && wraps >= shares.length / 4) {
    return finding('clipping', true, 'The samples overflow and wrap around, which plays as crackling.', span);
  }
  if (share < NOTICEABLE) return undefined;
  const message = `The audio is clipped: ${Math.round(share * 100)}% of its samples are at the ceiling.`;
  return finding('clipping', share >= HEAVY, message, span);
}
