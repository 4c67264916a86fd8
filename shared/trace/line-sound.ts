import { z } from 'zod';
import { joinBytes } from '../audio/pcm';
import type { Audio } from '../model/run-events';
import type { AudioFacts, MessageEntry } from './entry';
import type { EntryStore, Stored } from './store';

/** A line is played for so long at most. */
const MOST_BYTES = 16 * 1024 * 1024;

/** This says where a line of the conversation sounds: in a turn's reply, or in what a microphone node sent. */
export const soundRequest = z.object({
  from: z.number(),
  to: z.number().optional(),
  of: z.union([z.object({ turn: z.int() }), z.object({ microphone: z.string() })]),
});
export type SoundRequest = z.infer<typeof soundRequest>;

/** Returns the function that is shown each entry in order, and says whether it is a frame of the line. */
function framesOf({ of }: SoundRequest): (entry: Stored) => boolean {
  if ('microphone' in of) {
    return (entry) => entry.type === 'message' && entry.from === of.microphone && entry.copyOf === undefined;
  }
  // What the speaker plays is kept only once, in the message that is reported right after it.
  let played: { addon: string; audio: AudioFacts } | undefined;
  return (entry) => {
    if (entry.type === 'speaker') played = entry.action === 'play' && entry.turn === of.turn ? entry : undefined;
    if (entry.type !== 'message' || entry.dropped || !played) return false;
    if (entry.addon !== played.addon || entry.audio?.bytes !== played.audio.bytes) return false;
    played = undefined;
    return true;
  };
}

/** Gives a line's audio, with a piece for each format that it has. It is empty when the samples were not kept. */
export async function soundOf(store: EntryStore, request: SoundRequest): Promise<Audio[]> {
  const { from, to = Number.POSITIVE_INFINITY } = request;
  const isFrame = framesOf(request);
  const pieces: (Omit<Audio, 'pcm'> & { format: string; parts: Uint8Array[] })[] = [];
  const first = store.segments.findLastIndex(({ firstT }) => firstT !== undefined && firstT < from);
  let bytes = 0;
  for (const segment of store.segments.slice(Math.max(0, first))) {
    if ((segment.firstT ?? 0) > to || bytes > MOST_BYTES) break;
    const entries = (await store.entries(segment)).filter(({ t }) => t >= from && t <= to);
    const frames = entries.filter(isFrame) as (Stored & MessageEntry)[];
    const samplesOf = frames.length > 0 ? await store.samples(segment) : undefined;
    for (const frame of frames) {
      const samples = samplesOf?.(frame);
      if (!samples || !frame.audio) continue;
      const { sampleRate, channels, bytesPerSample } = frame.audio;
      const format = [sampleRate, channels, bytesPerSample].join();
      if (pieces.at(-1)?.format !== format) pieces.push({ sampleRate, channels, bytesPerSample, format, parts: [] });
      pieces.at(-1)?.parts.push(samples);
      bytes += samples.length;
    }
  }
  return pieces.map(({ format: _format, parts, ...format }) => ({ ...format, pcm: joinBytes(parts) }));
}
