import type { z } from 'zod';
import { UserError } from '../model/errors';
import { formatPath, isJsonObject } from '../model/json';
import type { EntryOf, KeptEvent } from '../trace/entry';
import { memoryShelf } from '../trace/store';
import { encodingOf } from './encoding';
import { RECORDING_LIMITS } from './limits';
import { type Playback, PlaybackBuilder } from './playback';
import {
  RECORDING_FORMAT,
  RECORDING_VERSION,
  type RecordedEvent,
  type RecordingHeader,
  recordedEvent,
  recordingHeader,
} from './schema';

const SLICE_BYTES = 1024 * 1024;

export interface Recording extends Playback {
  header: RecordingHeader;
  graph: Extract<EntryOf<'run'>, { state: 'starting' }>;
  /** The file stops before its end mark. What it holds is shown. */
  cutShort: boolean;
  /** It was rebuilt from a log, which shows neither when the user fell silent nor how every turn ended. */
  fromLog?: boolean;
}

/** Tells from a file's first bytes whether it is meant as a recording. */
export function looksLikeRecording(start: Uint8Array): boolean {
  const text = new TextDecoder(encodingOf(start)).decode(start).trimStart();
  return text.startsWith('{') && text.includes(`"${RECORDING_FORMAT}"`);
}

export function checkRecordingSize(name: string, bytes: number): void {
  if (bytes <= RECORDING_LIMITS.bytes) return;
  throw new UserError(`${name} is larger than the ${RECORDING_LIMITS.bytes / 2 ** 20} MB that a recording may be.`);
}

/** Yields the lines that are not blank, a slice of the file at a time. */
function* slicesOf(name: string, bytes: Uint8Array): Generator<{ text: string; number: number; last: boolean }[]> {
  const decoder = new TextDecoder(encodingOf(bytes), { fatal: true });
  let rest = '';
  let number = 0;
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    try {
      // Streaming to the very end tolerates a character that a cut has split.
      rest += decoder.decode(bytes.subarray(at, at + SLICE_BYTES), { stream: true });
    } catch {
      throw new UserError(`${name} is not a Patchbay recording: it is not UTF-8 text. If it is an archive, unpack it.`);
    }
    const lines = rest.split(/\r?\n|\r(?!$)/);
    const ended = at + SLICE_BYTES >= bytes.length;
    rest = ended ? '' : (lines.pop() ?? '');
    if (rest.length > RECORDING_LIMITS.lineBytes) {
      throw new UserError(`${name}, line ${number + lines.length + 1}: the line is too long for a recording.`);
    }
    yield lines
      .map((text, index) => ({ text, number: ++number, last: ended && index === lines.length - 1 }))
      .filter(({ text }) => text.trim() !== '');
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function validate<Value>(schema: z.ZodType<Value>, value: unknown, place: string): Value {
  const { data, error } = schema.safeParse(value);
  const issue = error?.issues[0];
  if (!issue) return data as Value;
  const field = formatPath(issue.path.filter((step) => typeof step !== 'symbol'));
  throw new UserError(`${place}: ${field || 'the line'} is not as a recording has it (${issue.message}).`);
}

function readHeader(name: string, value: unknown, place: string): RecordingHeader {
  if (!isJsonObject(value) || value.format !== RECORDING_FORMAT) {
    throw new UserError(`${name} is not a Patchbay recording: its first line is not a recording's header.`);
  }
  if (typeof value.version === 'number' && value.version > RECORDING_VERSION) {
    throw new UserError(
      `${name} was saved by a newer Patchbay (recording version ${value.version}; this one reads ${RECORDING_VERSION}). Update Patchbay to open it.`,
    );
  }
  return validate(recordingHeader, value, place);
}

function takeSamples(event: RecordedEvent, place: string): { kept: KeptEvent; pcm?: Uint8Array } {
  if (!('audio' in event) || event.audio?.pcm === undefined) return { kept: event };
  const { pcm: base64, ...audio } = event.audio;
  let binary: string | undefined;
  try {
    binary = atob(base64);
  } catch {
    binary = undefined;
  }
  if (binary?.length !== audio.bytes) {
    throw new UserError(`${place}: audio.pcm is not the base64 of ${audio.bytes} bytes.`);
  }
  const pcm = new Uint8Array(binary.length);
  for (let at = 0; at < pcm.length; at++) pcm[at] = binary.charCodeAt(at);
  return { kept: { ...event, audio }, pcm };
}

/**
 * Reads a file that anyone may have written. Every field is checked, and nothing in it is run, fetched or opened.
 * `yieldToWindow` is awaited between slices, so that a window stays alive meanwhile.
 */
export async function readRecording(
  name: string,
  bytes: Uint8Array,
  yieldToWindow?: () => Promise<void>,
): Promise<Recording> {
  checkRecordingSize(name, bytes.length);
  const playback = new PlaybackBuilder(memoryShelf());
  const nodes = new Set<string>();
  let header: RecordingHeader | undefined;
  let graph: Recording['graph'] | undefined;
  let ended = false;

  function add(value: unknown, where: string): void {
    const { kept, pcm } = takeSamples(validate(recordedEvent, value, where), where);
    const entry = playback.add(kept, pcm);
    if (entry.type === 'run' && entry.state === 'starting') {
      if (graph) throw new UserError(`${where}: a second run starts here, but a recording holds one.`);
      graph = entry;
    }
    if (entry.type === 'node') nodes.add(entry.name);
    if (nodes.size > RECORDING_LIMITS.nodes || entry.seq >= RECORDING_LIMITS.events) {
      const { nodes, events } = RECORDING_LIMITS;
      throw new UserError(`${where}: a recording may hold ${nodes} nodes and ${events} events at most.`);
    }
  }

  for (const slice of slicesOf(name, bytes)) {
    for (const { text, number, last } of slice) {
      const where = `${name}, line ${number}`;
      const value = parseJson(text);
      if (!header) {
        header = readHeader(name, value, where);
        playback.summary.useSettings(header.settings);
      } else if (ended) throw new UserError(`${where}: something follows the end of the recording.`);
      else if (isJsonObject(value) && value.type === 'end') ended = true;
      else if (value !== undefined) add(value, where);
      else if (!last)
        throw new UserError(`${where}: the line is not JSON. The file has been changed since it was saved.`);
    }
    await yieldToWindow?.();
  }
  if (!header) throw new UserError(`${name} is empty.`);
  if (!graph) throw new UserError(`${name} holds no run: it ends before the line that has the graph.`);
  return { ...playback.finish(), header, graph, cutShort: !ended };
}
