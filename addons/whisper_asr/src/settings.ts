import { modelFolder } from '../../onnx_base/src/model-files.js';
import { numberBetween, type Params, SettingError } from '../../tts_base/src/voice.js';
import list from '../models.json';
import { Whisper } from './whisper.js';

const SILENCE_MS = 700;

export interface Setup {
  whisper: Whisper;
  /** The language as the settings write it, such as `en-US`. Without one, Whisper tells it for each utterance. */
  tag?: string;
  /** Whisper's code for that language. */
  language?: string;
  silenceMs: number;
  partials: boolean;
}

export async function setUp(params: Params): Promise<Setup> {
  const silenceMs = numberBetween(params, 'silence_ms', 100, 30_000) ?? SILENCE_MS;
  const tag = params.language && params.language !== 'auto' ? String(params.language) : undefined;
  const language = tag
    ?.toLowerCase()
    .replace(/[-_].*/, '')
    .replace('cmn', 'zh')
    .replace('nb', 'no');
  const whisper = await Whisper.open(modelFolder('whisper_asr', list, params));
  if (language !== undefined && !whisper.knows(language)) {
    throw new SettingError(
      `Whisper has no language "${tag}". Set params.language to auto, or to one such as en-US or zh-CN.`,
    );
  }
  return { whisper, tag, language, silenceMs, partials: params.interim_results !== false };
}
