import { existsSync, readdirSync } from 'node:fs';
import { modelFile, modelFolder, readModelJson } from '../../onnx_base/src/model-files.js';
import { floats, integers, openSession, outputOf } from '../../onnx_base/src/session.js';
import { numberBetween, type Params, requiredText, SettingError, type Voice } from '../../tts_base/src/voice.js';
import list from '../models.json';
import { createPhonemizer } from './phonemes.js';

const PAUSE_SECONDS = 0.2;
const PEAK = 0.8 * 0x7fff;
/** A phrase that is nearly silent is not raised to the full level. */
const LOWEST_PEAK = 0.1;

/** The `.onnx.json` that comes with each Piper voice. */
interface VoiceConfig {
  audio: { sample_rate: number };
  espeak: { voice: string };
  inference: { noise_scale: number; length_scale: number; noise_w: number };
  phoneme_id_map: Record<string, number[]>;
  num_speakers: number;
}

function readConfig(folder: string, voice: string): VoiceConfig {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const voices = names.filter((name) => name.endsWith('.onnx')).map((name) => name.replace(/\.onnx$/, ''));
  if (!voices.includes(voice)) {
    const advice = voices.length > 0 ? ` Set params.voice to one of ${voices.join(', ')}.` : '';
    throw new SettingError(`${folder} has no ${voice}.onnx.${advice}`);
  }
  const config = readModelJson<VoiceConfig | null>(folder, `${voice}.onnx.json`);
  if (config?.audio && config.espeak && config.inference && config.phoneme_id_map) return config;
  throw new SettingError(
    `${voice}.onnx.json in ${folder} does not describe a Piper voice that uses eSpeak's phonemes.`,
  );
}

export async function createPiperVoice(params: Params): Promise<Voice> {
  const voice = requiredText(params, 'voice');
  const speed = numberBetween(params, 'speed', 0.5, 2) ?? 1;
  const folder = modelFolder('piper_tts', list, params);
  const { audio, espeak, inference, phoneme_id_map: idsOf, num_speakers: speakers = 1 } = readConfig(folder, voice);
  const speaker = Math.round(numberBetween(params, 'speaker', 0, speakers - 1) ?? 0);
  const phonemize = await createPhonemizer(espeak.voice);
  const session = await openSession(modelFile(folder, `${voice}.onnx`));
  const { _: gap = [], '^': start = [], $: end = [] } = idsOf;

  return {
    canSay: (text) => /[\p{L}\p{N}]/u.test(text),
    async speak(text) {
      const known = [...phonemize(text)].map((phoneme) => idsOf[phoneme]).filter((ids) => ids !== undefined);
      const ids = [start, ...known].flatMap((each) => [...each, ...gap]).concat(end);
      const outputs = await session.run({
        input: integers(ids, [1, ids.length]),
        input_lengths: integers([ids.length], [1]),
        scales: floats([inference.noise_scale, inference.length_scale / speed, inference.noise_w], [3]),
        ...(speakers > 1 && { sid: integers([speaker], [1]) }),
      });
      const wave = outputOf(outputs, 'output').data;
      const gain = PEAK / wave.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), LOWEST_PEAK);
      const pause = /[.!?。！？]$/.test(text) ? Math.round(audio.sample_rate * PAUSE_SECONDS) : 0;
      const samples = new Int16Array(wave.length + pause);
      samples.set(wave.map((sample) => Math.round(sample * gain)));
      return { samples, sampleRate: audio.sample_rate };
    },
  };
}
