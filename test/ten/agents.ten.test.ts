import { existsSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { findAiBases } from '../../electron/hosts/python/ai-base';
import { lacksOf } from '../../electron/readiness/lacks';
import { prepareRun } from '../../electron/readiness/prepare-run';
import { runApp } from '../../electron/runner/fixtures/test-agent';
import { loadApp } from '../../electron/workspace/load';
import { durationMs, toMono } from '../../shared/audio/pcm';
import { patchbay } from '../files';
import { copyExample, extensions } from './checkout';
import { startVendors, type Vendors } from './vendors';

const GREETING = 'TEN Agent connected. How can I help you today?';

let vendors: Vendors;
beforeEach(async () => {
  vendors = await startVendors();
});
afterEach(() => vendors.close());

type Run = Awaited<ReturnType<typeof runApp>>;

function played({ seen }: Run, turn: number) {
  const events = seen({ type: 'speaker', action: 'play', turn });
  return {
    addons: [...new Set(events.map(({ addon }) => addon))],
    rates: [...new Set(events.map(({ audio }) => audio.sampleRate))],
    bytes: events.reduce((sum, { audio }) => sum + audio.pcm.length, 0),
    loudMs: events.reduce((sum, { audio }) => sum + (toMono(audio).some((x) => x > 0.02) ? durationMs(audio) : 0), 0),
  };
}

const failures = ({ seen }: Run) => seen({ type: 'node', state: 'failed' });

test('voice-assistant greets, holds three turns, is interrupted, and changes its voice three times', async () => {
  const { settings } = vendors;
  const run = await runApp(copyExample('voice-assistant', ['vibevoice_tts_websocket_python']), {
    standIns: ['stt'],
    overrides: { llm: settings.openai_llm2_python, tts: settings.elevenlabs_tts2_python },
    realTime: true,
  });
  const { agent, seen, until, lines } = run;
  await agent.idle();
  expect(lines()).toEqual([`0 assistant: ${GREETING}`]);
  expect(played(run, 0).loudMs).toBeGreaterThan(1500);

  async function converse(text: string, addon: string, sampleRate: number) {
    vendors.spoken.length = 0;
    const { turn, outcome } = await agent.say(text);
    expect([outcome, played(run, turn)]).toMatchObject(['spoken', { addons: [addon], rates: [sampleRate] }]);
    expect(played(run, turn).loudMs).toBeGreaterThan(1000);
    // Every byte that the vendor sent was played, and no other.
    if (addon !== 'flite_tts')
      expect(played(run, turn).bytes).toBe(vendors.spoken.reduce((sum, { bytes }) => sum + bytes, 0));
    await expect.poll(lines).toContain(`${turn} assistant: ${vendors.reply(text)}`);
  }
  for (const text of ['one', 'two', 'three']) await converse(text, 'elevenlabs_tts2_python', 16_000);

  const long = agent.say('a long story that goes on for a good while before it comes to any kind of end');
  await until({ type: 'speaker', action: 'play', turn: 4 });
  const before = run.events.length;
  expect(await agent.say('wait')).toMatchObject({ turn: 5, outcome: 'spoken' });
  expect((await long).outcome).toBe('interrupted');
  const after = run.events.slice(before).filter((event) => event.type === 'speaker');
  const afterFlush = after.slice(after.findIndex(({ action }) => action === 'flush'));
  expect(afterFlush[0]?.action).toBe('flush');
  expect(afterFlush.filter((event) => event.action === 'play' && event.turn === 4)).toEqual([]);

  for (const [addon, property, sampleRate] of [
    ['openai_tts2_python', settings.openai_tts2_python, 24_000],
    ['vibevoice_tts_websocket_python', settings.vibevoice_tts_websocket_python, 24_000],
    ['flite_tts', {}, 16_000],
  ] as const) {
    await agent.swap({ node: 'tts', addon, property });
    await converse('a new voice', addon, sampleRate);
  }

  expect(vendors.chats.at(-1)).toContainEqual({ role: 'user', content: 'one' });
  const running = seen({ type: 'node', state: 'running' }).filter(({ standIn }) => !standIn);
  expect(running.map(({ addon }) => addon)).toEqual(
    expect.arrayContaining(['main_python', 'streamid_adapter', 'message_collector2', 'openai_llm2_python']),
  );
  expect(failures(run)).toEqual([]);
  expect(existsSync(path.join(extensions, 'openai_llm2_python/__pycache__'))).toBe(false);
});

test('voice-assistant-realtime holds a spoken turn', async () => {
  const run = await runApp(copyExample('voice-assistant-realtime'), {
    overrides: { v2v: vendors.settings.openai_mllm_python },
  });
  await run.agent.idle();
  vendors.transcripts.push('What time is it?');
  const { turn, outcome } = await run.agent.say('What time is it?');
  expect([outcome, played(run, turn)]).toMatchObject(['spoken', { addons: ['openai_mllm_python'], rates: [24_000] }]);
  expect(played(run, turn).bytes).toBe(vendors.spoken.at(-1)?.bytes);
  await expect
    .poll(() => run.lines().slice(-2))
    .toEqual([`${turn} user: What time is it?`, `${turn} assistant: You said What time is it. Anything else?`]);
  expect(failures(run)).toEqual([]);
});

test('voice-assistant-nodejs holds a turn', async () => {
  const folder = copyExample('voice-assistant-nodejs');
  const { openai_llm2_python: llm, minimax_tts_websocket_python: tts } = vendors.settings;
  const request = { graph: 'voice_assistant', standIns: ['stt'], overrides: { llm, tts } };
  await prepareRun(await loadApp(folder), request, process.env, { onLine() {} });
  const run = await runApp(folder, request);
  await run.agent.idle();
  const { turn, outcome } = await run.agent.say('hello');
  expect([outcome, played(run, turn).addons]).toEqual(['spoken', ['minimax_tts_websocket_python']]);
  expect(played(run, turn).loudMs).toBeGreaterThan(1000);
  await expect.poll(run.lines).toContain(`${turn} assistant: You said hello. Anything else?`);
  expect(run.seen({ type: 'node', name: 'main_control', state: 'running' })).toMatchObject([{ addon: 'main_nodejs' }]);
  expect(failures(run)).toEqual([]);
});

test('patchbay run says what voice-assistant lacks, and runs it once that is given', async () => {
  const app = copyExample('voice-assistant');
  const { openai_llm2_python: llm, elevenlabs_tts2_python: tts } = vendors.settings;
  const sets = [
    ...Object.entries(llm).map(([key, value]) => `llm.${key}="${value}"`),
    `tts.params.base_url="${tts.params.base_url}"`,
  ];
  const args = ['run', app, '--stand-in', 'stt', ...sets.flatMap((set) => ['--set', set]), '--say', 'hello'];
  const lacking = await patchbay(args, { env: { ELEVENLABS_TTS_KEY: undefined as never } });
  expect([lacking.exitCode, lacking.stderr]).toEqual([
    1,
    expect.stringMatching(/tts: params\.key needs .*ELEVENLABS_TTS_KEY/),
  ]);

  const ready = await patchbay(args, { env: { ELEVENLABS_TTS_KEY: tts.params.key } });
  expect(ready).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('You said hello. Anything else?') });
  expect(ready.stdout + ready.stderr).not.toContain(tts.params.key);
});

test('ten_ai_base 0.7.41 is too old for just the addons that use later parts of it', async ({ skip }) => {
  const app = await loadApp(copyExample('voice-assistant'));
  const tooOld = async (addon: string) =>
    (await lacksOf(app, addon, {}, process.env)).find(({ what }) => what === 'newer-ten-ai-base')?.message;
  skip(findAiBases([], process.env)[0]?.version !== '0.7.41', 'This ten_ai_base is another version.');
  expect(await tooOld('deepgram_asr_python')).toContain('on_connected, on_disconnected');
  expect(await tooOld('tencent_asr_python')).toContain('redact_url');
  for (const addon of ['elevenlabs_tts2_python', 'openai_llm2_python', 'smallest_asr_python', 'main_python']) {
    expect(await tooOld(addon)).toBeUndefined();
  }
});
