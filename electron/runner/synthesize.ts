import { joinAudio } from '../../shared/audio/resample';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { MESSAGE } from '../../shared/model/message-names';
import type { Audio } from '../../shared/model/run-events';
import { deferred } from '../platform/deferred';
import { voiceForText } from './language';
import { startSoloNode } from './solo-node';

/** Speaks a line with a bundled voice, so that typed text can be said to a node that only listens. */
export async function synthesize(app: App, text: string, signal?: AbortSignal): Promise<Audio> {
  const { addon, voice } = voiceForText(text);
  const frames: Audio[] = [];
  const spoken = deferred();
  const fail = (reason: unknown): void => spoken.reject(new UserError(`The line could not be spoken: ${reason}`));
  const node = await startSoloNode({
    app,
    addon,
    property: { params: { voice } },
    variables: process.env,
    signal,
    onCrash: ({ message }) => fail(message),
    onMessage({ name, property, audio }) {
      if (audio) frames.push(audio);
      else if (name === MESSAGE.error) fail(property.message);
      else if (name === MESSAGE.ttsAudioEnd) spoken.resolve();
    },
  });
  const callOff = (): void => fail('it was called off.');
  signal?.addEventListener('abort', callOff);
  try {
    node.send(MESSAGE.ttsText, { request_id: 'typed-line', text, text_input_end: true });
    await spoken.promise;
    return joinAudio(frames);
  } finally {
    signal?.removeEventListener('abort', callOff);
    await node.stop();
  }
}
