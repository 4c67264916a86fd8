import type { KeptEvent } from '../trace/entry';
import type { EntryStore, Stored } from '../trace/store';
import { RECORDING_FORMAT, RECORDING_VERSION, type RecordingHeader } from './schema';

interface Options extends Pick<RecordingHeader, 'app' | 'audio' | 'settings' | 'inferred'> {
  /** The event that holds the graph. It is written even when the store has had to let go of its oldest part. */
  start: KeptEvent | undefined;
}

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

function line(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}

function eventLine(stored: Stored, samples: Uint8Array | undefined): string {
  const { seq: _seq, during: _during, stream: _stream, samplesAt: _samplesAt, ...event } = stored;
  if (event.type === 'run' && event.state === 'starting') return '';
  return line(samples && 'audio' in event ? { ...event, audio: { ...event.audio, pcm: toBase64(samples) } } : event);
}

/** Yields a recording's text a segment at a time. The format is in docs/recordings.md. */
export async function* writeRecording(store: EntryStore, options: Options): AsyncGenerator<string, void> {
  const { app, settings, inferred, start, audio } = options;
  const { size } = store;
  const savedAt = new Date().toISOString();
  const header: RecordingHeader = {
    format: RECORDING_FORMAT,
    version: RECORDING_VERSION,
    savedAt,
    app,
    audio,
    settings,
    inferred,
  };
  yield line(header) + (start ? line(start) : '');
  for (const segment of [...store.segments]) {
    const entries = (await store.entries(segment)).filter(({ seq }) => seq < size);
    const samplesOf = audio ? await store.samples(segment) : undefined;
    yield entries.map((entry) => eventLine(entry, samplesOf?.(entry))).join('');
  }
  yield line({ type: 'end' });
}
