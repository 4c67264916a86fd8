export { TtsExtension } from './tts-extension.js';
export { numberBetween, type Params, requiredText, SettingError, type Speech, type Voice } from './voice.js';
