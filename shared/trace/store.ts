import { joinBytes } from '../audio/pcm';
import type { Entry } from './entry';

const SEGMENT_ENTRIES = 500;
const SEGMENT_BYTES = 512 * 1024;

/** A shelf takes the segments that are full. Reading gives nothing for one that had to be let go. */
export interface Shelf {
  put(index: number, entries: Entry[], samples: Uint8Array): void;
  entries(index: number): Promise<Stored[]>;
  samples(index: number): Promise<Uint8Array | undefined>;
}

/** `samplesAt` is where an entry's audio starts among its segment's samples. */
export type Stored = Entry & { samplesAt?: number };

export interface Segment {
  index: number;
  firstSeq: number;
  /** This is the time of its first entry, once it has one. */
  firstT?: number;
  length: number;
  /** It will not grow. */
  sealed: boolean;
}

/** This shelf suits a recording, whose size is limited already. */
export function memoryShelf(): Shelf {
  const shelved: { entries: Entry[]; samples: Uint8Array }[] = [];
  return {
    put(index, entries, samples) {
      shelved[index] = { entries, samples };
    },
    entries: async (index) => shelved[index]?.entries ?? [],
    samples: async (index) => shelved[index]?.samples,
  };
}

function roughSize(entry: Entry): number {
  if (entry.type === 'log') return entry.text.length;
  return entry.type === 'message' && entry.property
    ? JSON.stringify([entry.property, entry.converted, entry.buffer]).length
    : 0;
}

/** An append-only list that holds only its newest segment itself. */
export class EntryStore {
  readonly segments: Segment[] = [];
  private open = this.startSegment(0);

  constructor(private readonly shelf: Shelf) {}

  get size(): number {
    return this.open.segment.firstSeq + this.open.segment.length;
  }

  append(entry: Entry, pcm?: Uint8Array): void {
    const { open } = this;
    open.entries.push(pcm ? { ...entry, samplesAt: open.sampleBytes } : entry);
    if (pcm) open.samples.push(pcm);
    open.sampleBytes += pcm?.length ?? 0;
    open.textBytes += roughSize(entry);
    open.segment.firstT ??= entry.t;
    open.segment.length++;
    if (open.segment.length >= SEGMENT_ENTRIES || open.sampleBytes + open.textBytes >= SEGMENT_BYTES) this.seal();
  }

  /** Hands the newest segment to the shelf, full or not. */
  seal(): void {
    const { open } = this;
    open.segment.sealed = true;
    this.shelf.put(open.segment.index, open.entries, joinBytes(open.samples));
    this.open = this.startSegment(this.size);
  }

  async entries({ index, sealed }: Segment): Promise<Stored[]> {
    return sealed ? this.shelf.entries(index) : [...this.open.entries];
  }

  /** Returns the function that finds the samples of an entry of this segment. */
  async samples({ index, sealed }: Segment): Promise<(entry: Stored) => Uint8Array | undefined> {
    const all = sealed ? await this.shelf.samples(index) : joinBytes(this.open.samples);
    return (entry) =>
      entry.type === 'message' && entry.audio && entry.samplesAt !== undefined
        ? all?.subarray(entry.samplesAt, entry.samplesAt + entry.audio.bytes)
        : undefined;
  }

  segmentOf(seq: number): Segment | undefined {
    return this.segments.findLast((segment) => segment.firstSeq <= seq);
  }

  private startSegment(firstSeq: number): OpenSegment {
    const segment = { index: this.segments.length, firstSeq, length: 0, sealed: false };
    this.segments.push(segment);
    return { segment, entries: [], samples: [], sampleBytes: 0, textBytes: 0 };
  }
}

interface OpenSegment {
  segment: Segment;
  entries: Stored[];
  samples: Uint8Array[];
  sampleBytes: number;
  textBytes: number;
}
