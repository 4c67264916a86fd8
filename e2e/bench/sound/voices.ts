import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createEspeakVoice } from '../../../addons/espeak_tts/src/espeak';
import { createFliteVoice } from '../../../addons/flite_tts/src/flite';
import type { Params, Voice } from '../../../addons/tts_base/src/voice';
import { decodeWav, encodeWav } from '../../../shared/audio/wav';
import type { Audio } from '../../../shared/model/run-events';
import { SOUND_SENTENCES } from '../../../shared/trials/sound-texts';
import { ENGLISH, NATIVE } from './texts';

export interface HealthyVoice {
  engine: string;
  name: string;
  texts: string[];
  speak(text: string): Promise<Audio>;
}

const SPEEDS = [0.5, 0.75, 1, 1.5, 2];
const TEXTS = [...ENGLISH, ...SOUND_SENTENCES, SOUND_SENTENCES.join(' ')];

function bundled(engine: string, create: (params: Params) => Promise<Voice>, params: Params): HealthyVoice {
  const native = NATIVE[String(params.voice).split('-')[0] ?? ''];
  return {
    engine,
    name: Object.values(params).join('_'),
    texts: native ? [...TEXTS, native] : TEXTS,
    async speak(text) {
      const { samples, sampleRate } = await (await create(params)).speak(text, new AbortController().signal);
      return { sampleRate, channels: 1, bytesPerSample: 2, pcm: new Uint8Array(samples.buffer) };
    },
  };
}

function fliteVoices(): HealthyVoice[] {
  return ['slt', 'rms', 'awb', 'kal16']
    .flatMap((voice): Params[] => [
      ...SPEEDS.map((speed) => ({ voice, speed })),
      ...[70, 300].map((pitch_hz) => ({ voice, speed: 1, pitch_hz })),
    ])
    .map((params) => bundled('flite', createFliteVoice, params));
}

/** The names come from the `espeak-ng` program. Each language and variant takes the next of the speeds. */
function espeakVoices(): HealthyVoice[] {
  const column = (option: string, index: number): string[] => {
    const rows = execFileSync('espeak-ng', [option], { encoding: 'utf8' }).trim().split('\n').slice(1);
    return [...new Set(rows.map((row) => row.trim().split(/\s+/)[index] ?? ''))];
  };
  const variants = column('--voices=variant', 4).map((file) => `en-us+${basename(file)}`);
  const settings: Params[] = [
    ...['en-us', 'cmn'].flatMap((voice) =>
      SPEEDS.flatMap((speed) => [0, 50, 99].map((pitch) => ({ voice, speed, pitch }))),
    ),
    ...[...column('--voices', 4).map((file) => basename(file).toLowerCase()), ...variants].map((voice, index) => ({
      voice,
      speed: SPEEDS[index % SPEEDS.length],
    })),
  ];
  return settings.map((params) =>
    bundled(String(params.voice).includes('+') ? 'espeak variants' : 'espeak', createEspeakVoice, params),
  );
}

/** These need the `piper` program of the PyPI package piper-tts. One run of it says all of a voice's texts. */
function piperVoices(models: string, cache: string): HealthyVoice[] {
  const files = readdirSync(models, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.onnx'));
  return files.flatMap((file) =>
    [0.7, 1, 1.5].map((speed) => {
      const name = `${basename(file, '.onnx')}_${speed}`;
      const texts = name.startsWith('zh') ? [NATIVE.cmn ?? ''] : TEXTS;
      const folder = join(cache, `piper-output-${name}`);
      const speak = async (text: string): Promise<Audio> => {
        const options = ['-m', join(models, file), '--length-scale', String(1 / speed), '-d', folder];
        if (!existsSync(folder)) execFileSync('piper', options, { input: texts.join('\n'), stdio: 'pipe' });
        return decodeWav(readFileSync(join(folder, readdirSync(folder).sort()[texts.indexOf(text)] ?? '')));
      };
      return { engine: 'piper', name, texts, speak };
    }),
  );
}

/** Every voice keeps what it has said in `cache`, so that only the first measurement has to synthesise. */
export function healthyVoices(cache: string, piperModels?: string): HealthyVoice[] {
  const voices = [...fliteVoices(), ...espeakVoices(), ...(piperModels ? piperVoices(piperModels, cache) : [])];
  return voices.map((voice) => ({
    ...voice,
    async speak(text) {
      const folder = join(cache, voice.engine, voice.name);
      const file = join(folder, `${voice.texts.indexOf(text)}.wav`);
      if (!existsSync(file)) {
        const audio = await voice.speak(text);
        mkdirSync(folder, { recursive: true });
        writeFileSync(file, encodeWav(audio));
      }
      return decodeWav(readFileSync(file), file);
    },
  }));
}
