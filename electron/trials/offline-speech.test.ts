import { expect, test, vi } from 'vitest';
import { encodeWav } from '../../shared/audio/wav';
import { REPORT_FORMATS } from '../../shared/trials/report/formats';
import { copySample, scratchFolder, writeFiles } from '../../test/files';
import { lendOfflineSpeech } from '../../test/offline-speech';
import { speechOf } from '../../test/speech';
import { lacksOf } from '../readiness/lacks';
import { preparePackages } from '../readiness/prepare';
import { loadApp } from '../workspace/load';
import { measureVoice } from './compare';
import { runScenario } from './run-scenario';
import { verifyHeard } from './run-scenario-speech';

const DOWNLOAD_MS = 600_000;

async function sample({ fetched }: { fetched: boolean }) {
  const home = scratchFolder();
  vi.stubEnv('PATCHBAY_HOME', home);
  if (fetched) await lendOfflineSpeech(home);
  const files = {
    'trials/line.wav': encodeWav(await speechOf('I have three red apples.')),
    'trials/text.wav': 'Hello',
  };
  const app = await loadApp(writeFiles(files, copySample()));
  const context = { app, variables: process.env, signal: new AbortController().signal };
  const play = (...steps: object[]) =>
    runScenario(context, { file: 'trials/a.scenario.json', text: JSON.stringify({ version: 2, name: 'a', steps }) });
  return { app, context, play };
}

test('with nothing fetched, nothing is downloaded and each step says what it lacks', async () => {
  const { app, play } = await sample({ fetched: false });
  const onLine = vi.fn();
  await preparePackages(app, ['whisper_asr', 'piper_tts'], process.env, { onLine });
  expect(onLine).not.toHaveBeenCalled();
  expect(await lacksOf(app, 'piper_tts', {}, process.env)).toMatchObject([
    { what: 'download', message: expect.stringMatching(/162 MB.*patchbay fetch piper_tts --model en_US-ljspeech/) },
  ]);
  const { warning, detail } = await play({ expect: { heard: 'sample agent' } }, { speak: 'line.wav' });
  expect(warning).toMatch(/^Step 1: Nothing listened.*patchbay fetch whisper_asr/);
  expect(detail).toMatch(/^Step 2, speak line.wav: stt takes typed text.*patchbay fetch whisper_asr/);
  expect((await play({ swap: { node: 'tts', addon: 'piper_tts' } })).detail).toContain('patchbay fetch piper_tts');
});

test('a scenario speaks a recording, and hears the answer to it', { timeout: DOWNLOAD_MS }, async () => {
  const { play } = await sample({ fetched: true });
  const { steps, warning } = await play(
    { speak: 'line.wav' },
    { expect: { heard: 'have 3 red apples' } },
    { speak: 'text.wav' },
  );
  expect(steps).toMatchObject([
    { result: 'pass', detail: expect.stringMatching(/^The agent heard "I have .* red apples/) },
    { result: 'pass', detail: expect.stringMatching(/^Heard "You said/) },
    { result: 'fail', detail: expect.stringContaining('text.wav') },
  ]);
  expect(warning).toBeUndefined();
});

test('words that were not heard warn, and fail only if the text lacks them too', { timeout: DOWNLOAD_MS }, async () => {
  const { context } = await sample({ fetched: true });
  const frames = [await speechOf('Good night.')];
  expect(await verifyHeard(context, 'morning', { text: 'Good morning.', frames })).toEqual({
    detail: expect.stringMatching(/night/i),
    warning: expect.stringContaining('did not hear "morning"'),
  });
  await expect(verifyHeard(context, 'morning', { text: 'Good night.', frames })).rejects.toThrow('The reply was');
});

test('a comparison gives a word error rate, and reports show what was heard', { timeout: DOWNLOAD_MS }, async () => {
  const { context } = await sample({ fetched: true });
  // Flite knows only English, and passes over the rest.
  const script = { name: 'own', lines: ['We have 42 books. They are on the table. Спасибо.'] };
  const voice = await measureVoice(context, { addon: 'flite_tts', property: {} }, 'flite', { script, rounds: 1 });
  expect(voice.errors).toEqual([]);
  expect(voice.metrics.wordErrorRate).toBeGreaterThanOrEqual(0.1);
  expect(voice.metrics.wordErrorRate).toBeLessThan(0.5);
  const comparison = { script, rounds: 1, voices: [voice] };
  for (const render of Object.values(REPORT_FORMATS)) {
    const report = render({ app: 'a', date: '2026-01-01T00:00:00Z', conformance: [], scenarios: [], comparison });
    expect(report).toMatch(/Word error rate.*\d0\.0%.*Heard .*We have .*спасибо → /s);
  }
});
