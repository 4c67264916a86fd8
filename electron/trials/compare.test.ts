import path from 'node:path';
import { execaSync } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { encodeWav } from '../../shared/audio/wav';
import type { App } from '../../shared/model/app';
import { writeFiles } from '../../test/files';
import { loadApp } from '../workspace/load';
import { measureVoice } from './compare';
import { faultyApp } from './fixtures/faulty-app';

let app: App;
beforeAll(async () => {
  app = await loadApp(faultyApp());
});

function measure(addon: string, params: Record<string, string | number>, lines: string[], rounds = 1) {
  const context = { app, variables: process.env, signal: new AbortController().signal };
  return measureVoice(context, { addon, property: { params } }, addon, { script: { name: 'test', lines }, rounds });
}

const noSox = execaSync('sox', ['--version'], { reject: false }).failed && !process.env.CI;

test.skipIf(noSox).for([
  ['flite_tts', { voice: 'slt' }, 16000],
  ['espeak_tts', { sample_rate: 44100 }, 44100],
] as const)('the figures for %s agree with sox', async ([addon, params, rate]) => {
  const { metrics, clips, errors } = await measure(addon, params, ['A quick check of the figures.']);
  const file = path.join(writeFiles({ 'clip.wav': encodeWav(clips[0]!) }), 'clip.wav');
  const sox = (label: string, ...effects: string[]) =>
    Number(new RegExp(`${label}\\s+(\\S+)`).exec(execaSync('sox', [file, '-n', ...effects, 'stats']).stderr)![1]);

  expect(errors).toEqual([]);
  expect(metrics.sampleRate).toBe(rate);
  expect(metrics.lengthMs! / 1000).toBeCloseTo(sox('Length s'), 2);
  expect(metrics.loudnessDbfs).toBeCloseTo(sox('RMS lev dB'), 1);
  expect(metrics.peakDbfs).toBeCloseTo(sox('Pk lev dB'), 1);
  // Up to the end of the leading silence sox finds nothing above -40 dB, and one millisecond later it does.
  const silence = metrics.leadingSilenceMs! / 1000;
  expect(sox('Pk lev dB', 'trim', '0', (silence + 0.001).toFixed(6))).toBeGreaterThanOrEqual(-40);
  expect(sox('Pk lev dB', 'trim', '0', silence.toFixed(6))).toBeLessThanOrEqual(-40);
});

test('a loud voice with a late start shows in its figures', async () => {
  const { metrics } = await measure('faulty_tts', { fault: 'too-loud' }, ['one two three four', 'one two'], 2);
  expect(metrics).toMatchObject({ lengthMs: 600, clippedSamples: 4 * 1600, leadingSilenceMs: 100 });
  expect(metrics.loudnessDbfs).toBeCloseTo(10 * Math.log10(4 / 6), 2);
  expect(metrics.firstAudioP95Ms).toBeGreaterThanOrEqual(metrics.firstAudioMedianMs!);
  expect(metrics.realTimeFactor).toBeGreaterThan(0);
});

test('audio that trails a flush counts towards the time to fall silent', async () => {
  const { metrics } = await measure('faulty_tts', { fault: 'audio-after-flush' }, ['one']);
  expect(metrics.flushMs).toBeGreaterThanOrEqual(49);
});

test('a line that a voice cannot say is an error, and the other lines are still measured', async () => {
  const { errors, clips } = await measure('flite_tts', { voice: 'kal16' }, ['你好', 'Hello']);
  expect(errors).toEqual(['Line 1: Error 1000: flite can pronounce nothing in this text.']);
  expect(clips.map(Boolean)).toEqual([false, true]);
});

test('a voice with bad settings gives its error once, and no figures', async () => {
  const { errors, metrics } = await measure('flite_tts', { speed: 9 }, ['One', 'Two']);
  expect(errors).toEqual(['Error -1000: params.speed must be a number from 0.5 to 2, not 9.']);
  expect(Object.values(metrics).filter((figure) => figure !== undefined)).toEqual([]);
});
