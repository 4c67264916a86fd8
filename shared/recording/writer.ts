import type { Entry, KeptEvent } from '../trace/entry';
import type { EntryStore, Segment, Stored } from '../trace/store';
import { RECORDING_FORMAT, RECORDING_VERSION, type RecordingHeader } from './schema';

export interface RecordingOptions extends Pick<RecordingHeader, 'app' | 'audio' | 'settings' | 'inferred'> {
  /** The event that holds the graph. It is written even when the store has had to let go of its oldest part. */
  start: KeptEvent | undefined;
  /** The audio of these nodes is left out. */
  microphones?: string[];
}

const END = line({ type: 'end' });

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

function line(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}

function eventLine(stored: Stored, samples?: Uint8Array): string {
  const { seq: _seq, during: _during, stream: _stream, samplesAt: _samplesAt, ...event } = stored;
  if (event.type === 'run' && event.state === 'starting') return '';
  return line(samples && 'audio' in event ? { ...event, audio: { ...event.audio, pcm: toBase64(samples) } } : event);
}

function head({ app, settings, inferred, start, audio, microphones }: RecordingOptions, startMissing?: true): string {
  const header: RecordingHeader = {
    format: RECORDING_FORMAT,
    version: RECORDING_VERSION,
    savedAt: new Date().toISOString(),
    app,
    audio,
    settings,
    inferred,
    microphone: microphones && false,
    startMissing,
  };
  return line(header) + (start ? line(start) : '');
}

async function textOf(store: EntryStore, segment: Segment, size: number, options: RecordingOptions): Promise<string> {
  const entries = (await store.entries(segment)).filter(({ seq }) => seq < size);
  const samplesOf = options.audio ? await store.samples(segment) : undefined;
  const leftOut = (entry: Stored): boolean => entry.type === 'message' && !!options.microphones?.includes(entry.from);
  return entries.map((entry) => eventLine(entry, leftOut(entry) ? undefined : samplesOf?.(entry))).join('');
}

/** Yields a recording's text a segment at a time. The format is in docs/recordings.md. */
export async function* writeRecording(store: EntryStore, options: RecordingOptions): AsyncGenerator<string, void> {
  const { size } = store;
  yield head(options);
  for (const segment of [...store.segments]) yield await textOf(store, segment, size, options);
  yield END;
}

/**
 * Gives the text of a recording of as much of the run's end as fits into `mostBytes`. Of the part before, it has only
 * `states`, the entries without which the nodes would look wrong.
 */
export async function writeLatest(
  store: EntryStore,
  options: RecordingOptions & { mostBytes: number; states: Entry[] },
): Promise<string[]> {
  const { size } = store;
  const pieces = [END];
  let room = options.mostBytes;
  let firstSeq = size;
  for (const segment of store.segments.toReversed()) {
    const text = await textOf(store, segment, size, options);
    room -= text.length;
    if (room < 0) break;
    pieces.unshift(text);
    firstSeq = segment.firstSeq;
  }
  const earlier = options.states.filter(({ seq }) => seq < firstSeq).map((entry) => eventLine(entry));
  return [head(options, firstSeq > 0 || undefined), ...earlier, ...pieces];
}
