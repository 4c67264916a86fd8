import { durationMs } from '../../../shared/audio/pcm';
import { asObject } from '../../../shared/model/json';
import type { Audio } from '../../../shared/model/run-events';
import { describeError, type Entry, isEndOf, type Probe, type Request } from '../probe';

export const REASON = { finished: 1, interrupted: 2 } as const;
export const ERROR_CODE = { fatal: -1000, nonFatal: 1000 } as const;
const DURATION_TOLERANCE_MS = 50;

export interface Spoken {
  request: Request;
  frames: Audio[];
  end: Entry;
}

export function isError({ name }: Entry): boolean {
  return name === 'error';
}

export function refuseErrors(probe: Probe): void {
  const error = probe.received().find(isError);
  if (error) probe.fail(describeError(error), error);
}

/** As `probe.next`, but an `error` ends the wait and the check. */
export async function expectNext(probe: Probe, what: string, matches: (entry: Entry) => unknown): Promise<Entry> {
  const entry = await probe.next(what, (candidate) => isError(candidate) || matches(candidate));
  refuseErrors(probe);
  return entry;
}

export async function awaitEnds(probe: Probe, requests: Request[]): Promise<void> {
  for (const request of requests) {
    // An end with an id that was never sent is at fault already, so there is no need to wait for the right one.
    const stray = ({ name, property }: Entry): boolean =>
      name === 'tts_audio_end' &&
      !probe.entries.some((e) => e.direction === 'sent' && e.property.request_id === property.request_id);
    const end = await expectNext(
      probe,
      `tts_audio_end for ${request.id}`,
      (entry) => isEndOf(request)(entry) || stray(entry),
    );
    if (stray(end))
      probe.fail(`tts_audio_end has request_id ${JSON.stringify(end.property.request_id)}, which was never sent.`, end);
  }
}

function verifyMetadata(probe: Probe, entry: Entry, request: Request): void {
  for (const [key, sent] of Object.entries(request.metadata)) {
    const echoed = asObject(entry.property.metadata)?.[key];
    if (echoed !== sent) {
      probe.fail(
        `${entry.name} has metadata.${key} ${JSON.stringify(echoed)}, but ${JSON.stringify(sent)} was sent.`,
        entry,
      );
    }
  }
}

function verifyEnd(probe: Probe, { request, frames, end }: Spoken, reason: number): void {
  verifyMetadata(probe, end, request);
  if (end.property.reason !== reason)
    probe.fail(`${request.id} ended with reason ${end.property.reason}, not ${reason}.`, end);
  if (frames.length === 0) probe.fail(`${request.id} ended without any audio.`, end);
  const reported = Number(end.property.request_total_audio_duration_ms);
  const heard = frames.reduce((sum, frame) => sum + durationMs(frame), 0);
  if (reported && Math.abs(reported - heard) > DURATION_TOLERANCE_MS) {
    probe.fail(`tts_audio_end reports ${reported} ms of audio, but ${Math.round(heard)} ms came.`, end);
  }
}

/**
 * Each request must go start, frames, end, with no other between, echo its id and metadata, and report its length.
 * `blank` had no text, so it may send its start and end or not.
 */
export function verifySpoken(
  probe: Probe,
  requests: Request[],
  { blank, interrupted }: { blank?: Request; interrupted?: Request } = {},
): Spoken[] {
  refuseErrors(probe);
  const spoken: Spoken[] = [];
  let open: Omit<Spoken, 'end'> | undefined;
  for (const entry of probe.received()) {
    const { name, audio, property } = entry;
    if (audio?.pcm.length) {
      if (!open) probe.fail('Audio came outside any tts_audio_start and tts_audio_end.', entry);
      open.frames.push(audio);
    }
    if ((name !== 'tts_audio_start' && name !== 'tts_audio_end') || (blank && property.request_id === blank.id))
      continue;
    const request = requests.find(({ id }) => id === property.request_id);
    if (!request) probe.fail(`${name} came for ${JSON.stringify(property.request_id)}, which should be silent.`, entry);
    if (spoken.some((done) => done.request === request))
      probe.fail(`${name} came after ${request.id} had ended.`, entry);
    if (name === 'tts_audio_start') {
      if (open) probe.fail(`${request.id} started before ${open.request.id} had ended.`, entry);
      verifyMetadata(probe, entry, request);
      open = { request, frames: [] };
    } else {
      if (open?.request !== request) probe.fail(`${request.id} ended without a tts_audio_start.`, entry);
      const done = { ...open, end: entry };
      verifyEnd(probe, done, request === interrupted ? REASON.interrupted : REASON.finished);
      spoken.push(done);
      open = undefined;
    }
  }
  const missing = requests.find((request) => !spoken.some((done) => done.request === request));
  if (missing) probe.fail(`${missing.id} got no tts_audio_end.`);
  return spoken;
}

/** Sends each text as a request of its own, one after another, and verifies them all. */
export async function speak(probe: Probe, ...texts: string[]): Promise<Spoken[]> {
  const requests: Request[] = [];
  for (const text of texts) {
    const request = probe.request();
    requests.push(request);
    probe.say(request, text);
    await awaitEnds(probe, [request]);
  }
  return verifySpoken(probe, requests);
}

export async function verifyDumpCount(probe: Probe, expected: number): Promise<void> {
  const { length } = await probe.dumps();
  if (length !== expected)
    probe.fail(`dump_path should hold one file per spoken request, ${expected} in all, but holds ${length}.`);
}
