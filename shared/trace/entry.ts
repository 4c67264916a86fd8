import type { Audio, MessageEvent, RunEvent, RunEventBody, SpeakerEvent } from '../model/run-events';

/** An audio frame without its samples. */
export interface AudioFacts extends Omit<Audio, 'pcm'> {
  bytes: number;
  /** The loudest sample, from 0 to 1. */
  peak: number;
}

type WithoutSamples<Event> = Event extends MessageEvent
  ? Omit<Event, 'audio'> & { audio?: AudioFacts }
  : Event extends Extract<SpeakerEvent, { action: 'play' }>
    ? Omit<Event, 'audio'> & { audio: AudioFacts }
    : Event;

/** A redacted event as it is kept. Samples are stored beside it, so that a search never reads them. */
export type KeptEvent = WithoutSamples<RunEventBody> & { t: number };

export type Entry = KeptEvent & {
  /** This is its position in the trace, from 0. */
  seq: number;
  /** The last turn that had started. */
  during: number;
  /** An audio frame has here the `seq` of the first frame of the stretch of sound that it belongs to. */
  stream?: number;
};

export type EntryOf<Type extends Entry['type']> = Extract<Entry, { type: Type }>;
export type MessageEntry = EntryOf<'message'>;
export type LogEntry = EntryOf<'log'>;

function peakOf({ pcm, bytesPerSample }: Audio): number {
  if (bytesPerSample < 2) return 0;
  const view = new DataView(pcm.buffer, pcm.byteOffset, pcm.byteLength);
  let peak = 0;
  for (let at = bytesPerSample - 2; at + 2 <= pcm.length; at += bytesPerSample) {
    peak = Math.max(peak, Math.abs(view.getInt16(at, true)));
  }
  return Math.round(peak / 32.768) / 1000;
}

/** Parts an event from its samples. What the speaker plays has passed as a message, so it is not kept twice. */
export function splitAudio(event: RunEvent): { kept: KeptEvent; pcm?: Uint8Array } {
  if (!('audio' in event) || !event.audio) return { kept: event as KeptEvent };
  const { pcm, sampleRate, channels, bytesPerSample } = event.audio;
  const audio = { sampleRate, channels, bytesPerSample, bytes: pcm.length, peak: peakOf(event.audio) };
  return { kept: { ...event, audio }, pcm: event.type === 'message' ? pcm : undefined };
}

export function audioMs({ bytes, sampleRate, channels, bytesPerSample }: Omit<AudioFacts, 'peak'>): number {
  const bytesPerSecond = sampleRate * channels * bytesPerSample;
  return bytesPerSecond > 0 ? (bytes / bytesPerSecond) * 1000 : 0;
}

/** The route equals `edgeId` for a message that had a receiver. */
export function routeOf({ from, kind, name, to }: MessageEntry): string {
  return `${from}|${kind}|${name}|${to ?? ''}`;
}

/** An entry as the log shows it. A node's or a run's failure belongs there too. */
export function asLog(entry: Entry): LogEntry | undefined {
  if (entry.type === 'log') return entry;
  const failure = { type: 'log', level: 'error', seq: entry.seq, t: entry.t, during: entry.during } as const;
  if (entry.type === 'run' && entry.state === 'failed') return { ...failure, text: entry.error };
  if (entry.type === 'swap' && entry.error) return { ...failure, node: entry.node, text: entry.error };
  if (entry.type !== 'node' || !entry.error) return undefined;
  return { ...failure, node: entry.name, text: [entry.error.message, entry.error.traceback].join('\n').trim() };
}
