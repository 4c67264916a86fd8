import { type Params, requiredText, SettingError, type Voice } from '../../../tts_base/src/index.js';

const SAMPLE_RATE = 16_000;
const SAMPLES_PER_LETTER = 800;
const PITCH_HZ = new Map([
  ['low', 140],
  ['high', 240],
]);

/** Hums one note for each word. Put the call to your own service here: its key is `params.api_key`. */
export async function createVoice(params: Params): Promise<Voice> {
  const name = requiredText(params, 'voice');
  const pitch = PITCH_HZ.get(name);
  if (!pitch) throw new SettingError(`params.voice must be low or high, not "${name}".`);
  return {
    canSay: (text) => /[\p{L}\p{N}]/u.test(text),
    async speak(text) {
      const notes = text.split(/\s+/).flatMap(({ length }) => {
        const count = length * SAMPLES_PER_LETTER;
        const turn = (2 * Math.PI * pitch) / SAMPLE_RATE;
        return Array.from({ length: count }, (_, at) => 8000 * Math.sin((Math.PI * at) / count) * Math.sin(turn * at));
      });
      return { samples: Int16Array.from(notes), sampleRate: SAMPLE_RATE };
    },
  };
}
