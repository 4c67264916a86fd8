import type { Audio } from '../../model/run-events';
import { durationMs } from '../pcm';
import { finding, type SoundFinding, seconds } from './finding';
import { type Signal, STEP_MS } from './signal';
import { sum } from './statistics';

export interface TimedFrame extends Audio {
  /** When the frame arrived, in milliseconds on any one clock. */
  arrivedMs?: number;
}

/** A player's buffer hides this much lateness. */
const BUFFER_MS = 100;
const FAILS_IN_SPEECH_MS = 300;
/** A wait in a pause only makes the pause longer, so it counts for less. */
const PAUSE_WEIGHT = 1 / 3;

/** Plays the frames in real time from the first one, and reports where the player would have run dry. */
export function findStall(frames: readonly TimedFrame[], { sounding }: Signal): SoundFinding[] {
  const stalls: { atMs: number; dryMs: number; weight: number }[] = [];
  const [firstSoundMs, lastSoundMs] = [(sounding[0] ?? 0) * STEP_MS, (sounding.at(-1) ?? 0) * STEP_MS];
  let atMs = 0;
  let playedUntil: number | undefined;
  for (const { arrivedMs, ...frame } of frames) {
    if (arrivedMs === undefined) return [];
    playedUntil ??= arrivedMs + BUFFER_MS;
    const dryMs = arrivedMs - playedUntil;
    if (dryMs > 0 && atMs > firstSoundMs && atMs < lastSoundMs) {
      const next = sounding.findIndex((step) => step * STEP_MS >= atMs);
      const inPause = ((sounding[next] ?? 0) - (sounding[next - 1] ?? 0)) * STEP_MS > 150;
      stalls.push({ atMs, dryMs, weight: inPause ? PAUSE_WEIGHT : 1 });
    }
    playedUntil = Math.max(playedUntil, arrivedMs) + durationMs(frame);
    atMs += durationMs(frame);
  }
  const weighedMs = sum(stalls.map(({ dryMs, weight }) => dryMs * weight));
  if (weighedMs < 50) return [];
  const worst = stalls.reduce((one, other) => (other.dryMs > one.dryMs ? other : one));
  const totalMs = sum(stalls.map(({ dryMs }) => dryMs));
  const others = stalls.length > 1 ? ` It runs dry ${stalls.length} times, for ${seconds(totalMs)} in all.` : '';
  const message = `It stalls: playback would run dry at ${seconds(worst.atMs)} for ${seconds(worst.dryMs)}.${others}`;
  const span = { startMs: Math.max(0, worst.atMs - 50), endMs: worst.atMs + 50 };
  return [finding('stall', weighedMs >= FAILS_IN_SPEECH_MS, message, span)];
}
