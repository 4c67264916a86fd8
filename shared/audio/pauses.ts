import type { Audio } from '../model/run-events';
import { toMono } from './pcm';

const QUIET_LEVEL = 0.01;
/** Longer than the gap of a stop consonant. */
const SHORTEST_MS = 120;

/** Finds the pauses in a stream of speech. */
export class Pauses {
  /** Where each began, in milliseconds. Silence before the first sound is none. */
  readonly starts: number[] = [];
  private atMs = 0;
  private lastSoundMs?: number;

  add(audio: Audio): void {
    if (!(audio.sampleRate > 0)) return;
    for (const sample of toMono(audio)) {
      this.atMs += 1000 / audio.sampleRate;
      if (Math.abs(sample) > QUIET_LEVEL) this.lastSoundMs = this.atMs;
      else if (this.lastSoundMs !== undefined && this.atMs - this.lastSoundMs >= SHORTEST_MS) {
        this.starts.push(this.lastSoundMs);
        this.lastSoundMs = undefined;
      }
    }
  }
}
