import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { durationMs, toMono } from '../../../shared/audio/pcm';
import { decodeWav } from '../../../shared/audio/wav';
import { copySample, patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { isAlive } from '../../../test/processes';
import { addonFiles, writeApp } from '../../runner/fixtures/test-agent';

/** The median pitch of the voiced 40 ms windows, by autocorrelation. */
function pitchHz(samples: Float32Array, rate: number) {
  const size = Math.round(rate * 0.04);
  const found: number[] = [];
  for (let start = 0; start + 2 * size < samples.length; start += size) {
    const likeness = (lag: number) => {
      let sum = 0;
      for (let at = start; at < start + size - lag; at++) sum += samples[at]! * samples[at + lag]!;
      return sum;
    };
    const lags = Array.from(
      { length: Math.round(rate / 70 - rate / 300) },
      (_, index) => Math.round(rate / 300) + index,
    );
    const scores = lags.map(likeness);
    const best = Math.max(...scores);
    if (likeness(0) / size > 1e-3 && best > 0.45 * likeness(0)) found.push(rate / lags[scores.indexOf(best)]!);
  }
  return found.sort((a, b) => a - b)[found.length >> 1]!;
}

test('run writes both voices to one WAV file, each at its own pitch and length', async () => {
  const cwd = scratchFolder();
  const steps = ['--say', 'Hello', '--swap', 'tts=espeak_tts', '--say', 'And again'];
  const { exitCode, stdout, stderr } = await patchbay(
    ['run', copySample(), ...steps, '--wav', 'out.wav', '--trace', 'out.jsonl'],
    { cwd },
  );
  expect(exitCode, stderr).toBe(0);
  expect(stdout).toMatch(/^Agent: Hello, I am.*\nYou: Hello\nAgent: .+\nYou: And again\nAgent: .+$/);

  const trace = readFileSync(path.join(cwd, 'out.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const frames = trace.filter(({ audio }) => audio);
  expect([
    ...new Set(frames.map(({ from, to, addon, audio }) => `${from} ${to} ${addon} ${audio.sampleRate}`)),
  ]).toEqual(['tts agora_rtc flite_tts 16000', 'tts agora_rtc espeak_tts 22050']);
  const seconds = (voice: string) =>
    frames
      .filter(({ addon }) => addon === voice)
      .reduce((sum, { audio }) => sum + audio.bytes / 2 / audio.sampleRate, 0);
  const total = seconds('flite_tts') + seconds('espeak_tts');
  const wav = decodeWav(readFileSync(path.join(cwd, 'out.wav')));
  expect(durationMs(wav) / 1000).toBeCloseTo(total, 2);
  const sox = execaSync('sox', ['--info', '-D', 'out.wav'], { cwd, reject: false });
  if (!sox.failed) expect(Number(sox.stdout)).toBeCloseTo(total, 2);

  // At the other's rate, Flite's 170 Hz would be 234 Hz, and eSpeak's 100 Hz would be 73 Hz.
  const join = Math.round(seconds('flite_tts') * wav.sampleRate);
  expect(Math.abs(pitchHz(toMono(wav).subarray(0, join), wav.sampleRate) - 170)).toBeLessThan(20);
  expect(Math.abs(pitchHz(toMono(wav).subarray(join), wav.sampleRate) - 100)).toBeLessThan(15);
});

test('run says why a turn was silent, and exits 1', async () => {
  const { exitCode, stdout, stderr } = await patchbay([
    'run',
    copySample(),
    '--set',
    'tts.params.voice="nobody"',
    '--say',
    'Hello',
  ]);
  expect(exitCode).toBe(1);
  expect(stdout).toContain('Agent: Hello!');
  expect(stderr).toMatch(/Turn 1 has text but no audio\. .*nobody/);
});

test('after a swap that fails, the old voice says the next reply', async () => {
  const broken = addonFiles('broken', { is: 'tts', code: `async onStart() { throw new Error('No licence'); }` });
  const folder = writeFiles(broken, copySample());
  const { exitCode, stdout, stderr } = await patchbay(['run', folder, '--swap', 'tts=broken', '--say', 'Hello']);
  expect([exitCode, stdout]).toEqual([1, expect.stringContaining('You: Hello\nAgent: Hello!')]);
  expect(stderr).toMatch(/broken did not take over tts. No licence$/);
});

test('run waits for a graph that is no voice agent to finish, and tells of a failed stop', async () => {
  const folder = writeApp(
    {
      asker: { code: `async onStart(env) { env.sendCmd(cmd('work')); } async onStop() { throw new Error('Oh'); }` },
      stt: { addon: 'typed_text_asr' },
      worker: { code: `async onCmd(env, c) { setTimeout(() => reply(env, c, { done: true }), 3500); }` },
    },
    ['asker cmd work worker', 'stt data asr_result worker'],
  );
  const trace = path.join(scratchFolder(), 'out.jsonl');
  const { exitCode, stderr } = await patchbay(['run', folder, '--say', 'Hello', '--trace', trace]);
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining('asker (asker) failed in on_stop: Oh')]);
  expect(readFileSync(trace, 'utf8')).toContain('"property":{"done":true}');
});

test.each([
  [['--graph', 'other'], 'It has voice_agent'],
  [['--swap', 'tts'], 'NODE=ADDON'],
  [['--swap', 'voice=espeak_tts'], 'no node named voice'],
  [['--swap', 'tts=nothing'], 'no addon named nothing'],
  [['--set', 'tts.params.voice=rms'], 'is not JSON'],
  [['--wav', path.join('no', 'folder', 'out.wav')], 'cannot be written'],
])('run refuses %j before anything starts', async (args, reason) => {
  const { exitCode, stderr } = await patchbay(['run', copySample(), ...args]);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(stderr).not.toContain('Starting');
});

test('no node outlives a run that is killed, not even one that is stuck', async () => {
  const folder = writeApp({
    stuck: { code: `async onStart() { require('node:fs').writeFileSync('pid', process.pid + '\\n'); for (;;); }` },
  });
  const pidFile = path.join(folder, 'pid');
  const run = patchbay(['run', folder]);
  await expect.poll(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8'), { timeout: 60_000 }).toMatch(/\n/);
  const pid = Number(readFileSync(pidFile, 'utf8'));
  expect(isAlive(pid)).toBe(true);
  run.kill('SIGKILL');
  await expect.poll(() => isAlive(pid), { timeout: 60_000 }).toBe(false);
});
