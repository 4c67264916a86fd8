import type { TimedFrame } from '../../shared/audio/judge-sound';
import { MESSAGE } from '../../shared/model/message-names';
import { describeError, isEndOf, type VoiceTester } from './voice-tester';

/** A take is the audio of one request. Its frames' arrival times count from the request. */
export interface Take {
  text: string;
  frames: (TimedFrame & { arrivedMs: number })[];
}

/** Sends the pieces as one request and collects its audio. It leaves the finer points of the protocol alone. */
export async function recordTake(tester: VoiceTester, ...pieces: string[]): Promise<Take> {
  const request = tester.request();
  const [asked] = pieces.map((piece, index) => tester.say(request, piece, index === pieces.length - 1));
  const isOver = isEndOf(request);
  const end = await tester.next(
    `${MESSAGE.ttsAudioEnd} for ${request.id}`,
    (entry) => entry.name === MESSAGE.error || isOver(entry),
    asked,
  );
  if (end.name === MESSAGE.error) tester.fail(describeError(end), end);
  const frames = tester
    .received(asked)
    .flatMap(({ audio, t }) => (audio?.pcm.length ? { ...audio, arrivedMs: t - (asked?.t ?? 0) } : []));
  if (frames.length === 0) tester.fail(`${request.id} ended without any audio.`, end);
  return { text: pieces.join(''), frames };
}
