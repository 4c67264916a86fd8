import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import {
  numberBetween,
  type Params,
  requiredText,
  SettingError,
  type Speech,
  type Voice,
} from '../../tts_base/src/voice.js';

const WORDS_PER_MINUTE = 175;
const MIDDLE_PITCH = 50;
const PAUSE_SECONDS = 0.2;

interface EspeakEvent {
  type: string;
  audio_position: number;
  /** Counts from 1. */
  text_position: number;
  word_length: number;
}

interface Espeak {
  /** Gives 0 if there is such a voice. */
  set_voice(name: string): number;
  set_rate(wordsPerMinute: number): void;
  set_pitch(pitch: number): void;
  get_samplerate(): number;
  synthesize_ipa(text: string): { ipa: string };
  synthesize(text: string, onAudio: (samples: Int16Array, events: EspeakEvent[]) => void): void;
}

let engine: Promise<Espeak> | undefined;
/** Every voice in the process shares the one engine, and changing over reloads a dictionary. */
let selected: string | undefined;

export function selectVoice(espeak: Espeak, voice: string): boolean {
  if (voice !== selected) selected = espeak.set_voice(voice) === 0 ? voice : undefined;
  return selected === voice;
}

async function loadEngine(): Promise<Espeak> {
  // Imported from where it is installed, because it looks for its voice data beside itself.
  const file = createRequire(import.meta.url).resolve('@echogarden/espeak-ng-emscripten');
  const { default: createModule } = await import(pathToFileURL(file).href);
  return new (await createModule()).eSpeakNGWorker();
}

export function loadEspeak(): Promise<Espeak> {
  engine ??= loadEngine();
  return engine;
}

/** eSpeak would take `<…>` for SSML and `[[…]]` for phonemes. */
export function plainText(text: string): string {
  return text.replace(/[<>[\]\p{Cc}]/gu, ' ');
}

function synthesize(espeak: Espeak, text: string): Speech {
  const plain = plainText(text);
  const characters = [...plain];
  const chunks: Uint8Array[] = [];
  const words: Speech['words'] = [];
  espeak.synthesize(plain, (samples, events) => {
    chunks.push(new Uint8Array(samples.buffer));
    for (const { type, audio_position, text_position, word_length } of events) {
      const word = characters.slice(text_position - 1, text_position - 1 + word_length).join('');
      if (type === 'word') words.push({ word, startMs: audio_position });
    }
  });
  // eSpeak leaves out the pause after its last sentence, which would run into the next one.
  if (/[.!?。]$/.test(text)) chunks.push(new Uint8Array(2 * Math.round(espeak.get_samplerate() * PAUSE_SECONDS)));
  const samples = new Int16Array(Uint8Array.from(Buffer.concat(chunks)).buffer);
  return { samples, sampleRate: espeak.get_samplerate(), words };
}

export async function createEspeakVoice(params: Params): Promise<Voice> {
  const voice = requiredText(params, 'voice');
  const speed = numberBetween(params, 'speed', 0.5, 2) ?? 1;
  const pitch = numberBetween(params, 'pitch', 0, 99) ?? MIDDLE_PITCH;
  const espeak = await loadEspeak();
  if (!selectVoice(espeak, voice)) {
    throw new SettingError(
      `eSpeak NG has no voice "${voice}". Set params.voice to a language, such as en-us, de or cmn.`,
    );
  }
  return {
    canSay: (text) => /[\p{L}\p{N}]/u.test(text),
    async speak(text) {
      selectVoice(espeak, voice);
      espeak.set_rate(Math.round(WORDS_PER_MINUTE * speed));
      espeak.set_pitch(Math.round(pitch));
      return synthesize(espeak, text);
    },
  };
}
