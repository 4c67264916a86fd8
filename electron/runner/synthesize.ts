import { joinAudio } from '../../shared/audio/resample';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { Audio } from '../../shared/model/run-events';
import { deferred } from '../platform/deferred';
import { startSoloNode } from './solo-node';

/** Flite sounds more natural to a speech recogniser, but knows only English. */
function voiceFor(text: string): { addon: string; voice: string } {
  const scripts = {
    ja: /\p{sc=Hiragana}|\p{sc=Katakana}/u,
    cmn: /\p{sc=Han}/u,
    ko: /\p{sc=Hangul}/u,
    ru: /\p{sc=Cyrillic}/u,
  };
  const language = Object.entries(scripts).find(([, script]) => script.test(text))?.[0];
  return language ? { addon: 'espeak_tts', voice: language } : { addon: 'flite_tts', voice: 'slt' };
}

/** Speaks a line with a bundled voice, so that typed text can be said to a node that only listens. */
export async function synthesize(app: App, text: string, signal?: AbortSignal): Promise<Audio> {
  const { addon, voice } = voiceFor(text);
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
      else if (name === 'error') fail(property.message);
      else if (name === 'tts_audio_end') spoken.resolve();
    },
  });
  const callOff = (): void => fail('it was called off.');
  signal?.addEventListener('abort', callOff);
  try {
    node.send('tts_text_input', { request_id: 'typed-line', text, text_input_end: true });
    await spoken.promise;
    return joinAudio(frames);
  } finally {
    signal?.removeEventListener('abort', callOff);
    await node.stop();
  }
}
