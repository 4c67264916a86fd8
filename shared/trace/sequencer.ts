import { type Entry, type KeptEvent, routeOf } from './entry';

/** A microphone never pauses, so its frames are cut into stretches of this length. */
export const STREAM_SPAN_MS = 30_000;
const STREAM_GAP_MS = 2000;

interface Stream {
  seq: number;
  startT: number;
  lastT: number;
  /** Frames that differ in this cannot be played as one sound. */
  shape: string;
}

/** Returns the function that gives each event in turn its place: its position, its turn and its stretch of sound. */
export function createSequencer(): (event: KeptEvent) => Entry {
  const streams = new Map<string, Stream>();
  let seq = 0;
  let during = 0;

  return (event) => {
    if (event.type === 'turn' && event.phase === 'start') during = event.turn;
    // V8 takes several times as long to add fields after a spread.
    const entry: Entry = Object.assign({}, event, { seq: seq++, during });
    if (entry.type !== 'message' || !entry.audio) return entry;

    const { t, audio, addon, dropped } = entry;
    const shape = [during, addon, dropped?.reason, audio.sampleRate, audio.channels, audio.bytesPerSample].join();
    const route = routeOf(entry);
    let stream = streams.get(route);
    if (stream?.shape !== shape || t - stream.lastT > STREAM_GAP_MS || t - stream.startT > STREAM_SPAN_MS) {
      stream = { seq: entry.seq, startT: t, lastT: t, shape };
      streams.set(route, stream);
    }
    stream.lastT = t;
    entry.stream = stream.seq;
    return entry;
  };
}
