export { audioFrame } from './audio-frame.js';
export { changeRate } from './change-rate.js';
export { splitPhrases } from './phrases.js';
export { TtsExtension } from './tts-extension.js';
export { numberBetween, type Params, requiredText, SettingError, type Speech, type Voice } from './voice.js';
