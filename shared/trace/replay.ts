import type { Entry } from './entry';
import { type LivePicture, LiveState } from './live';

const CHECKPOINT_EVERY = 2000;

/** Gives the canvas's picture at any moment of a recording, from the nearest checkpoint before it. */
export class Replay {
  private readonly entries: Entry[] = [];
  private readonly checkpoints: LiveState[] = [];
  private readonly latest = new LiveState();

  get duration(): number {
    return this.entries.at(-1)?.t ?? 0;
  }

  add(entry: Entry): void {
    if (this.entries.length % CHECKPOINT_EVERY === 0) this.checkpoints.push(this.latest.copy());
    this.entries.push(entry);
    this.latest.add(entry);
  }

  /** Tells how many entries have happened by `t`. */
  sizeAt(t: number): number {
    let low = 0;
    let high = this.entries.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.entries[middle] as Entry).t <= t) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  pictureAt(t: number): LivePicture {
    // The first entry has the nodes, and comes a moment after 0.
    const size = Math.max(1, this.sizeAt(t));
    const index = Math.floor(size / CHECKPOINT_EVERY);
    const state = (this.checkpoints[index] ?? this.latest).copy();
    for (const entry of this.entries.slice(index * CHECKPOINT_EVERY, size)) state.add(entry);
    return state.picture(t);
  }
}
