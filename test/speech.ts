import path from 'node:path';
import { createEspeakVoice } from '../addons/espeak_tts/src/espeak';
import { createFliteVoice } from '../addons/flite_tts/src/flite';
import type { Params } from '../addons/tts_base/src/voice';
import type { Audio } from '../shared/model/run-events';

/** This file holds Flite's "Yes, I am here now." as 16-bit mono at 16 kHz, for fixtures that cannot synthesise. */
export const SPEECH_FILE = path.join(import.meta.dirname, 'speech.pcm');

/** Gives real speech from one of the bundled engines, for tests whose audio has to pass the sound checks. */
export async function speechOf(
  text: string,
  engine: 'flite' | 'espeak' = 'flite',
  params: Params = {},
): Promise<Audio> {
  const voice = await (engine === 'flite'
    ? createFliteVoice({ voice: 'slt', ...params })
    : createEspeakVoice({ voice: 'en-us', ...params }));
  const { samples, sampleRate } = await voice.speak(text, new AbortController().signal);
  return { sampleRate, channels: 1, bytesPerSample: 2, pcm: new Uint8Array(samples.buffer) };
}
