import type { Entry } from './entry';
import { type LiveEdge, type LivePicture, LiveState } from './live';

const CHECKPOINT_EVERY = 2000;
/** With more moments than this, every other one is forgotten. */
const MOST_MOMENTS = 200_000;
const PAINTED: Entry['type'][] = ['run', 'graph', 'node', 'swap'];

/** Counts the items that have happened by `t`. */
function countBy(items: readonly { t: number }[], t: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.t ?? 0) <= t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Gives the canvas's picture at any moment of a recording, from the nearest checkpoint before it. */
export class Replay {
  private readonly entries: Entry[] = [];
  private readonly checkpoints: LiveState[] = [];
  private readonly latest = new LiveState();
  private moments: { t: number; size: number }[] = [];
  /** The pictures have only the edges that this accepts. */
  showsEdge: (edge: LiveEdge) => boolean = () => true;

  /** Past `mostMessages`, it replays the nodes' states but no more traffic. */
  constructor(private mostMessages = Number.POSITIVE_INFINITY) {}

  get duration(): number {
    return this.moments.at(-1)?.t ?? 0;
  }

  add(entry: Entry): void {
    const last = this.moments.at(-1);
    if (last?.t === entry.t) last.size = entry.seq + 1;
    else this.moments.push({ t: entry.t, size: entry.seq + 1 });
    if (this.moments.length > MOST_MOMENTS) this.moments = this.moments.filter((_, index) => index % 2 === 0);

    const paints = entry.type === 'message' ? this.mostMessages-- > 0 : PAINTED.includes(entry.type);
    if (!paints) return;
    if (this.entries.length % CHECKPOINT_EVERY === 0) this.checkpoints.push(this.latest.copy());
    this.entries.push(entry);
    this.latest.add(entry);
  }

  /** Tells how many entries have happened by `t`. */
  sizeAt(t: number): number {
    return this.moments[countBy(this.moments, t) - 1]?.size ?? 0;
  }

  pictureAt(t: number): LivePicture {
    // The first entry has the nodes, and comes a moment after 0.
    const size = Math.max(1, countBy(this.entries, t));
    const index = Math.floor(size / CHECKPOINT_EVERY);
    const state = (this.checkpoints[index] ?? this.latest).copy();
    for (const entry of this.entries.slice(index * CHECKPOINT_EVERY, size)) state.add(entry);
    const picture = state.picture(t);
    return { ...picture, edges: picture.edges.filter(([, edge]) => this.showsEdge(edge)) };
  }
}
