import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copySample } from '../../test/files';
import { configPath } from '../platform/paths';
import { loadApp } from '../workspace/load';
import { loadChosenVoices, loadResults, NO_RESULTS, saveChosenVoices, saveResults } from './saved';

test('chosen voices come back, an empty choice stays empty, and a typed key is not stored', async () => {
  const app = await loadApp(copySample());
  expect(loadChosenVoices(app)).toBeNull();
  const params = { voice: 'de', api_key: 'typed-by-the-user', token: '${env:MY_TOKEN}' };
  saveChosenVoices(app, {}, [{ addon: 'espeak_tts', property: { params } }]);
  expect(loadChosenVoices(app)).toMatchObject([{ property: { params: { voice: 'de', token: params.token } } }]);
  const files = readdirSync(configPath('trials')).filter((file) => file.endsWith('.json'));
  expect(files.map((file) => readFileSync(configPath('trials', file), 'utf8')).join()).not.toContain(params.api_key);
  saveChosenVoices(app, {}, []);
  expect(loadChosenVoices(app)).toEqual([]);
});

test('results come back with their audio, for their own app only', async () => {
  const [app, other] = [await loadApp(copySample()), await loadApp(copySample())];
  const clip = { sampleRate: 8000, channels: 1, bytesPerSample: 2, pcm: Uint8Array.of(0, 255, 7, 128) };
  const voices = [{ addon: 'a', label: 'a', metrics: {}, errors: [], clips: [clip, null] }];
  const results = { ...NO_RESULTS, comparison: { script: { name: 's', lines: ['x', 'y'] }, rounds: 1, voices } };
  saveResults(app, results);
  expect(loadResults(app)).toEqual(results);
  expect(loadResults(other)).toEqual(NO_RESULTS);
});
