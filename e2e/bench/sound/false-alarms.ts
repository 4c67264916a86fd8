// Measures how often the sound checks accuse healthy voices. docs/trials.md has the command and the result.
// `--only PATTERN` picks voices by name, and `--half 0` or `--half 1` keeps the other half out while tuning.
import { parseArgs } from 'node:util';
import { isFailure, judgeSound, measureSoundingMs } from '../../../shared/audio/judge-sound';
import { fromMono, toMono } from '../../../shared/audio/pcm';
import { resample } from '../../../shared/audio/resample';
import type { Audio } from '../../../shared/model/run-events';
import { SOUND_SENTENCES } from '../../../shared/trials/sound-texts';
import { type HealthyVoice, healthyVoices } from './voices';

const RATES = [8000, 16_000, 22_050, 24_000, 44_100, 48_000];
/** The quiet one is 20 dB down. */
const GAINS = [1, 1, 1, 1, 0.1];

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { piper: { type: 'string' }, only: { type: 'string' }, half: { type: 'string' } },
});
const [cache] = positionals;
if (!cache) throw new Error('Name a folder for the synthesised audio.');

/** Each clip takes the next rate and volume, so that every voice is heard at all of them. */
function vary(audio: Audio, turn: number): Audio {
  const gain = GAINS[turn % GAINS.length] ?? 1;
  const scaled = toMono(audio).map((sample) => sample * gain);
  return resample(fromMono(scaled, audio.sampleRate), RATES[turn % RATES.length] ?? audio.sampleRate);
}

const totals: Record<string, { voices: number; clips: number; failed: number; warned: number }> = {};

async function measure(voice: HealthyVoice, number: number): Promise<void> {
  const clips = new Map<string, Audio>();
  for (const text of voice.texts) clips.set(text, await voice.speak(text));
  const total = totals[voice.engine] ?? { voices: 0, clips: 0, failed: 0, warned: 0 };
  totals[voice.engine] = total;
  total.voices++;
  for (const [index, [text, original]] of [...clips].entries()) {
    const audio = vary(original, number + index);
    const parts = (text === SOUND_SENTENCES.join(' ') ? SOUND_SENTENCES : []).map((part) => ({
      text: part,
      soundingMs: measureSoundingMs([vary(clips.get(part) ?? original, number + index)]),
    }));
    const [first] = judgeSound([audio], { text, parts });
    total.clips++;
    if (!first) continue;
    total[isFailure(first) ? 'failed' : 'warned']++;
    console.log([first.severity, first.kind, voice.name, index, audio.sampleRate, first.message].join('\t'));
  }
}

for (const [number, voice] of healthyVoices(cache, values.piper).entries()) {
  if (!new RegExp(values.only ?? '').test(`${voice.engine}/${voice.name}`)) continue;
  if (values.half && number % 2 !== Number(values.half)) continue;
  await measure(voice, number).catch((error) => console.log(`left out\t${voice.name}\t${error.message}`));
}
console.table(totals);
