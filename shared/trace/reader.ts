import { joinBytes } from '../audio/pcm';
import type { Audio } from '../model/run-events';
import type { Entry, MessageEntry } from './entry';
import { type EntryFilter, matches } from './filter';
import { type SoundRequest, soundOf } from './line-sound';
import { STREAM_SPAN_MS } from './sequencer';
import type { EntryStore, Segment, Stored } from './store';

const REMEMBERED_FILTERS = 8;
/** A little over the three minutes after which TEN gives up on a command. */
const COMMAND_SPAN_MS = 200_000;
const MOST_RESULTS = 1000;

export interface EntryPage {
  /** This is how many entries match in all. */
  total: number;
  entries: Entry[];
}

export interface MessageDetail {
  message: MessageEntry;
  /** For a command or any of its results, this lists the command, then every result. */
  exchange: MessageEntry[];
  /**
   * For an audio frame, this is the stretch of sound that it is part of. `audio` is absent when the samples were not
   * kept.
   */
  stream?: { frames: number; bytes: number; audio?: Audio };
}

/** This is what the panels ask of a trace, be it a run in the backend or a recording in the page. */
export interface TraceReader {
  query(request: { filter: EntryFilter; offset: number; limit: number }): Promise<EntryPage>;
  /** Tells how many matching entries come before `seq`. */
  locate(request: { filter: EntryFilter; seq: number }): Promise<number>;
  message(request: { seq: number }): Promise<MessageDetail | undefined>;
  /** Gives the audio of a line of the conversation. */
  sound(request: SoundRequest): Promise<Audio[]>;
}

export function createReader(store: EntryStore): TraceReader {
  // One number for each filter and sealed segment, so a list that follows a run reads only the newest segment.
  const counts = new Map<string, number[]>();
  // The rows of a rare filter lie in many segments, and a list that follows a run asks for the same ones again.
  let lastPage = { key: '', matches: new Map<number, Entry[]>() };

  async function matching(segment: Segment, filter: EntryFilter): Promise<Entry[]> {
    return (await store.entries(segment)).filter((entry) => matches(entry, filter));
  }

  function counter(filter: EntryFilter): (segment: Segment) => Promise<number> {
    const key = JSON.stringify(filter);
    const known = counts.get(key) ?? [];
    counts.delete(key);
    counts.set(key, known);
    for (const old of [...counts.keys()].slice(0, -REMEMBERED_FILTERS)) counts.delete(old);
    return async (segment) => {
      const { sealed, index } = segment;
      const count = known[index] ?? (await matching(segment, filter)).length;
      if (sealed) known[index] = count;
      return count;
    };
  }

  async function findCommand(result: MessageEntry): Promise<MessageEntry | undefined> {
    const earlier = store.segments.filter(({ firstSeq }) => firstSeq <= result.seq).reverse();
    for (const segment of earlier) {
      const messages = (await store.entries(segment)).filter((entry) => entry.type === 'message');
      const command = messages.find(({ id }) => id === result.result?.of);
      if (command || (messages[0] && messages[0].t < result.t - COMMAND_SPAN_MS)) return command;
    }
    return undefined;
  }

  /** The messages from `seq` on, a segment at a time, until `untilT`. */
  async function* from(seq: number, untilT: number): AsyncGenerator<[Segment, (Stored & MessageEntry)[]]> {
    for (const segment of store.segments.slice(store.segmentOf(seq)?.index)) {
      const entries = await store.entries(segment);
      if (entries[0] && entries[0].t > untilT) return;
      yield [segment, entries.filter((entry) => entry.type === 'message')];
    }
  }

  async function exchangeOf(message: MessageEntry): Promise<MessageEntry[]> {
    const command = message.kind === 'cmd' ? message : message.result && (await findCommand(message));
    if (!command) return [];
    const exchange = [command];
    for await (const [, messages] of from(command.seq, command.t + COMMAND_SPAN_MS)) {
      exchange.push(...messages.filter(({ result }) => result?.of === command.id));
      if (exchange.at(-1)?.result?.final || exchange.length > MOST_RESULTS) break;
    }
    return exchange;
  }

  async function streamOf({ stream, audio, t }: MessageEntry): Promise<MessageDetail['stream']> {
    if (stream === undefined || !audio) return undefined;
    const parts: Uint8Array[] = [];
    let frames = 0;
    let bytes = 0;
    for await (const [segment, messages] of from(stream, t + STREAM_SPAN_MS)) {
      const own = messages.filter((entry) => entry.stream === stream);
      if (own.length === 0) continue;
      const samplesOf = await store.samples(segment);
      for (const frame of own) {
        frames++;
        bytes += frame.audio?.bytes ?? 0;
        const samples = samplesOf(frame);
        if (samples) parts.push(samples);
      }
    }
    const { sampleRate, channels, bytesPerSample } = audio;
    const kept = parts.length > 0 ? { sampleRate, channels, bytesPerSample, pcm: joinBytes(parts) } : undefined;
    return { frames, bytes, audio: kept };
  }

  return {
    async query({ filter, offset, limit }) {
      const count = counter(filter);
      const page: typeof lastPage = { key: JSON.stringify(filter), matches: new Map() };
      const remembered = page.key === lastPage.key ? lastPage.matches : undefined;
      const entries: Entry[] = [];
      let total = 0;
      for (const segment of [...store.segments]) {
        const found = await count(segment);
        if (found > 0 && total + found > offset && entries.length < limit) {
          const start = Math.max(0, offset - total);
          const end = Math.min(found, start + limit - entries.length);
          const { index, sealed } = segment;
          const all = remembered?.get(index) ?? (await matching(segment, filter));
          if (sealed) page.matches.set(index, all);
          entries.push(...all.slice(start, end));
        }
        total += found;
      }
      lastPage = page;
      return { total, entries };
    },

    async locate({ filter, seq }) {
      const count = counter(filter);
      let before = 0;
      for (const segment of store.segments.filter(({ firstSeq }) => firstSeq < seq)) {
        before +=
          segment.firstSeq + segment.length <= seq
            ? await count(segment)
            : (await matching(segment, filter)).filter((entry) => entry.seq < seq).length;
      }
      return before;
    },

    sound: (request) => soundOf(store, request),

    async message({ seq }) {
      const segment = store.segmentOf(seq);
      const message = segment && (await store.entries(segment))[seq - segment.firstSeq];
      if (message?.type !== 'message') return undefined;
      return { message, exchange: await exchangeOf(message), stream: await streamOf(message) };
    },
  };
}
