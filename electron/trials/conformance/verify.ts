import { totalDurationMs } from '../../../shared/audio/pcm';
import { END_REASON } from '../../../shared/conversation/names';
import { asObject } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { Audio } from '../../../shared/model/run-events';
import { describeError, type Exchange, isEndOf, type Request, type VoiceTester } from '../voice-tester';

const DURATION_TOLERANCE_MS = 50;

export interface Spoken {
  request: Request;
  frames: Audio[];
  end: Exchange;
}

export function isError({ name }: Exchange): boolean {
  return name === MESSAGE.error;
}

export function refuseErrors(tester: VoiceTester): void {
  const error = tester.received().find(isError);
  if (error) tester.fail(describeError(error), error);
}

/** Waits as `tester.next` does, but an `error` ends the wait and the check. */
export async function expectNext(
  tester: VoiceTester,
  what: string,
  matches: (entry: Exchange) => unknown,
): Promise<Exchange> {
  const entry = await tester.next(what, (candidate) => isError(candidate) || matches(candidate));
  refuseErrors(tester);
  return entry;
}

export async function awaitEnds(tester: VoiceTester, requests: Request[]): Promise<void> {
  for (const request of requests) {
    // An end with an id that was never sent is at fault already, so there is no need to wait for the right one.
    const stray = ({ name, property }: Exchange): boolean =>
      name === MESSAGE.ttsAudioEnd &&
      !tester.entries.some((e) => e.direction === 'sent' && e.property.request_id === property.request_id);
    const end = await expectNext(
      tester,
      `tts_audio_end for ${request.id}`,
      (entry) => isEndOf(request)(entry) || stray(entry),
    );
    if (stray(end))
      tester.fail(
        `tts_audio_end has request_id ${JSON.stringify(end.property.request_id)}, which was never sent.`,
        end,
      );
  }
}

function verifyMetadata(tester: VoiceTester, entry: Exchange, request: Request): void {
  for (const [key, sent] of Object.entries(request.metadata)) {
    const echoed = asObject(entry.property.metadata)?.[key];
    if (echoed !== sent) {
      tester.fail(
        `${entry.name} has metadata.${key} ${JSON.stringify(echoed)}, but ${JSON.stringify(sent)} was sent.`,
        entry,
      );
    }
  }
}

function verifyEnd(tester: VoiceTester, { request, frames, end }: Spoken, reason: number): void {
  verifyMetadata(tester, end, request);
  if (end.property.reason !== reason)
    tester.fail(`${request.id} ended with reason ${end.property.reason}, not ${reason}.`, end);
  if (frames.length === 0) tester.fail(`${request.id} ended without any audio.`, end);
  const reported = Number(end.property.request_total_audio_duration_ms);
  const heard = totalDurationMs(frames);
  if (reported && Math.abs(reported - heard) > DURATION_TOLERANCE_MS) {
    tester.fail(`tts_audio_end reports ${reported} ms of audio, but ${Math.round(heard)} ms came.`, end);
  }
}

/**
 * Each request must go start, frames, end, with no other between, echo its id and metadata, and report its length.
 * `blank` had no text, so it may send its start and end or not.
 */
export function verifySpoken(
  tester: VoiceTester,
  requests: Request[],
  { blank, interrupted }: { blank?: Request; interrupted?: Request } = {},
): Spoken[] {
  refuseErrors(tester);
  const spoken: Spoken[] = [];
  let open: Omit<Spoken, 'end'> | undefined;
  for (const entry of tester.received()) {
    const { name, audio, property } = entry;
    if (audio?.pcm.length) {
      if (!open) tester.fail('Audio came outside any tts_audio_start and tts_audio_end.', entry);
      open.frames.push(audio);
    }
    if ((name !== MESSAGE.ttsAudioStart && name !== MESSAGE.ttsAudioEnd) || (blank && property.request_id === blank.id))
      continue;
    const request = requests.find(({ id }) => id === property.request_id);
    if (!request)
      tester.fail(`${name} came for ${JSON.stringify(property.request_id)}, which should be silent.`, entry);
    if (spoken.some((done) => done.request === request))
      tester.fail(`${name} came after ${request.id} had ended.`, entry);
    if (name === MESSAGE.ttsAudioStart) {
      if (open) tester.fail(`${request.id} started before ${open.request.id} had ended.`, entry);
      verifyMetadata(tester, entry, request);
      open = { request, frames: [] };
    } else {
      if (open?.request !== request) tester.fail(`${request.id} ended without a tts_audio_start.`, entry);
      const done = { ...open, end: entry };
      verifyEnd(tester, done, request === interrupted ? END_REASON.interrupted : END_REASON.finished);
      spoken.push(done);
      open = undefined;
    }
  }
  const missing = requests.find((request) => !spoken.some((done) => done.request === request));
  if (missing) tester.fail(`${missing.id} got no tts_audio_end.`);
  return spoken;
}

/** Sends each text as a request of its own, one after another, and verifies them all. */
export async function speak(tester: VoiceTester, ...texts: string[]): Promise<Spoken[]> {
  const requests: Request[] = [];
  for (const text of texts) {
    const request = tester.request();
    requests.push(request);
    tester.say(request, text);
    await awaitEnds(tester, [request]);
  }
  return verifySpoken(tester, requests);
}

export async function verifyDumpCount(tester: VoiceTester, expected: number): Promise<void> {
  const { length } = await tester.dumps();
  if (length !== expected)
    tester.fail(`dump_path should hold one file per spoken request, ${expected} in all, but holds ${length}.`);
}
