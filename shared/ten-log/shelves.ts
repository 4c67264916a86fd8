import type { Shelf, Stored } from '../trace/store';

/** An entry takes about this much memory besides its text. */
const ENTRY_BYTES = 400;

interface Shelved {
  entries: Stored[];
  bytes: number;
}

export interface LogShelf extends Shelf {
  /** Keeps this segment for as long as any can be kept, since it shows a fault. */
  pin(index: number): void;
  hasGaps(): boolean;
  clear(): void;
}

/** Holds the entries of all of a log's sessions within one budget, and lets the oldest go. */
export class Shelves {
  private readonly loose = new Set<Shelved>();
  private readonly pinned = new Set<Shelved>();
  private used = { loose: 0, pinned: 0 };

  /** Masking takes most of the time that a line costs, so `mask` is applied when an entry is read. */
  constructor(
    private readonly budgetBytes: number,
    private readonly mask: (entry: Stored) => Stored,
  ) {}

  create(): LogShelf {
    const segments = new Map<number, Shelved>();
    const pins = new Set([0]);
    const masked = new WeakSet<Shelved>();
    let count = 0;
    return {
      put: (index, entries) => {
        const text = entries.reduce((sum, entry) => sum + (entry.type === 'log' ? entry.text.length : 0), 0);
        const shelved = { entries, bytes: text + entries.length * ENTRY_BYTES };
        segments.set(index, shelved);
        count++;
        this.keep(shelved, pins.has(index) ? 'pinned' : 'loose');
      },
      entries: async (index) => {
        const shelved = segments.get(index);
        if (shelved && !masked.has(shelved)) shelved.entries = shelved.entries.map(this.mask);
        if (shelved) masked.add(shelved);
        return shelved?.entries ?? [];
      },
      samples: async () => undefined,
      pin: (index) => {
        const shelved = segments.get(index);
        pins.add(index);
        if (shelved && this.release(shelved, 'loose')) this.keep(shelved, 'pinned');
      },
      hasGaps: () => count > [...segments.values()].filter(({ entries }) => entries.length > 0).length,
      clear: () => {
        for (const shelved of segments.values()) {
          this.release(shelved, 'loose');
          this.release(shelved, 'pinned');
        }
      },
    };
  }

  private release(shelved: Shelved, kind: 'loose' | 'pinned'): boolean {
    const held = this[kind].delete(shelved);
    if (held) this.used[kind] -= shelved.bytes;
    return held;
  }

  private keep(shelved: Shelved, kind: 'loose' | 'pinned'): void {
    this[kind].add(shelved);
    this.used[kind] += shelved.bytes;
    // Of the faults, the first ones matter most. Of the rest, the latest lines do.
    if (kind === 'pinned' && this.used.pinned > this.budgetBytes / 4) {
      this.release(shelved, 'pinned');
      this.keep(shelved, 'loose');
    }
    for (const oldest of this.loose) {
      if (this.used.loose + this.used.pinned <= this.budgetBytes) break;
      this.release(oldest, 'loose');
      oldest.entries = [];
    }
  }
}
