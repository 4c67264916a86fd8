import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { execaSync } from 'execa';
import { expect, test, vi } from 'vitest';
import type { Entry } from '../../../shared/trace/entry';
import type { EntryFilter, MessageFilter } from '../../../shared/trace/filter';
import { cachePath } from '../../platform/paths';
import { createDiskShelf } from './disk-shelf';
import { frame, scriptedRun } from './fixtures/scripted-run';

type Run = ReturnType<typeof scriptedRun>;
const MICROPHONE = ['rtc audio_frame pcm_frame adapter', 'adapter audio_frame pcm_frame stt'];

async function list({ trace }: Run, filter: EntryFilter, offset = 0, limit = 100) {
  return (await trace.reader.query({ filter, offset, limit })).entries as any[];
}

function spokenTurn(run: Run, turn: number) {
  run.sound(MICROPHONE, 500);
  run.sound(MICROPHONE, 300, 0);
  run.emit({ type: 'turn', turn, phase: 'start' });
  run.send('stt data asr_result main', { property: { text: 'Hello there', final: true } });
  const of = run.send('main cmd chat_completion llm');
  run.wait(400);
  const delta = { type: 'message_content_delta', delta: 'Hi' };
  run.send('llm cmd_result chat_completion main', { property: delta, result: { of, status: 'ok', final: false } });
  run.wait(50);
  run.send('llm cmd_result chat_completion main', { result: { of, status: 'ok', final: true } });
  run.send('main data tts_text_input tts', { property: { text: 'Hi' } });
  run.wait(190);
  run.sound(['tts audio_frame pcm_frame rtc'], 10);
  run.emit({ type: 'speaker', action: 'play', turn, addon: 'some_tts', audio: frame() });
}

test('times each stage from the end of the user’s speech, and marks swaps and interruptions', () => {
  const run = scriptedRun();
  spokenTurn(run, 1);
  run.emit({ type: 'swap', node: 'tts', from: 'some_tts', to: 'other_tts', phase: 'done' });
  run.wait(1000);
  run.emit({ type: 'turn', turn: 1, phase: 'end', outcome: 'interrupted' });
  expect(run.trace.overview().turns).toMatchObject([
    {
      start: 500,
      stages: { transcript: 800, token: 1200, sentence: 1250, audio: 1450 },
      notes: [
        { kind: 'swap', t: 1450, addon: 'other_tts' },
        { kind: 'interrupted', t: 2450 },
      ],
    },
  ]);
  expect(run.trace.diagnose(1)).toBeUndefined();
});

test('filters messages by edge, node, kind, name, turn, text and fate', async () => {
  const run = scriptedRun();
  spokenTurn(run, 1);
  run.emit({ type: 'turn', turn: 2, phase: 'start' });
  run.send('tts data metrics');
  const names = async (filter: Omit<MessageFilter, 'type'>) =>
    (await list(run, { type: 'message', ...filter }, 0, 1000)).map(({ kind, name }) => `${kind} ${name}`);
  const results = ['cmd_result chat_completion', 'cmd_result chat_completion'];

  expect(await names({ edges: ['main|cmd|chat_completion|llm'] })).toEqual(['cmd chat_completion', ...results]);
  expect(await names({ node: 'tts' })).toEqual(['data tts_text_input', 'audio_frame pcm_frame', 'data metrics']);
  expect(await names({ kind: 'cmd_result' })).toEqual(results);
  expect(await names({ name: 'pcm_frame' })).toHaveLength(3);
  expect(await names({ name: 'pcm_frame', everyFrame: true })).toHaveLength(161);
  expect(await names({ turn: 2 })).toEqual(['data metrics']);
  expect(await names({ text: 'THERE hello' })).toEqual(['data asr_result']);
  expect(await names({ droppedOnly: true })).toEqual(['data metrics']);
});

test('filters logs by node, level, category and text, and lists a crash among them', async () => {
  const run = scriptedRun();
  run.emit({ type: 'log', node: 'tts', level: 'info', category: 'key_point', text: 'ready' });
  run.emit({ type: 'log', node: 'llm', level: 'warn', category: 'vendor', text: 'slow answer' });
  const error = { message: 'Boom', traceback: 'at line 3' };
  run.emit({ type: 'node', name: 'tts', addon: 'some_tts', role: 'tts', state: 'failed', error });
  const found = async (filter: object) =>
    (await list(run, { type: 'log', ...filter })).map((e) => e.text ?? e.error.message);
  expect(await found({ node: 'tts' })).toEqual(['ready', 'Boom']);
  expect(await found({ level: 'warn' })).toEqual(['slow answer', 'Boom']);
  expect(await found({ category: 'key_point' })).toEqual(['ready']);
  expect(await found({ text: 'line 3' })).toEqual(['Boom']);
});

test('counts traffic and drops where they fell, and puts an unwired error on its node', () => {
  const run = scriptedRun();
  run.send('stt data asr_result main');
  run.send('stt data asr_result main', { dropped: { reason: 'schema', detail: 'text is missing' } });
  run.send('main data message collector', { dropped: { reason: 'no-such-node', detail: 'No collector' } });
  run.send('tts data error', { property: { message: 'Refused', vendor_info: { code: '401', message: 'Refused' } } });
  const { nodes, edges } = run.trace.overview();
  expect(edges).toMatchObject([['stt|data|asr_result|main', { count: 1, dropped: 1 }]]);
  expect(Object.fromEntries(nodes)).toMatchObject({
    main: { dropped: { schema: 1, 'no-such-node': 1 }, droppedDetail: { schema: 'text is missing' } },
    tts: { error: '401 Refused', dropped: { 'no-route': 1 } },
  });
});

test('a long run spills to disk, can still be read anywhere, and leaves nothing behind', async () => {
  const dead = cachePath('traces', `${execaSync(process.execPath, ['-p', 'process.pid']).stdout}-left`);
  mkdirSync(dead, { recursive: true });
  const run = scriptedRun();
  const of = run.send('main cmd slow llm');
  for (let line = 0; line < 2000; line++) {
    run.emit({ type: 'log', level: 'info', text: `line ${line}` });
    run.sound(['tts audio_frame pcm_frame rtc'], 10, line);
  }
  run.send('llm cmd_result slow main', { result: { of, status: 'ok', final: true } });
  await vi.waitFor(() => {
    expect(existsSync(dead)).toBe(false);
    expect(readdirSync(cachePath('traces'), { recursive: true }).length).toBeGreaterThan(16);
  });

  const lines = await list(run, { type: 'log' }, 240, 300);
  expect(lines.map(({ text }) => text)).toEqual(Array.from({ length: 300 }, (_, at) => `line ${240 + at}`));
  expect(await run.trace.reader.locate({ filter: { type: 'log' }, seq: lines[299].seq })).toBe(539);
  const [command, sound, result] = await list(run, { type: 'message' });
  expect((await run.trace.reader.message(result))?.exchange).toEqual([command, result]);
  const { pcm } = (await run.trace.reader.message(sound))!.stream!.audio!;
  expect(new Int16Array(pcm.buffer).filter((_, at) => at % 160 === 0)).toEqual(
    Int16Array.from({ length: 2000 }, (_, at) => at),
  );

  await run.trace.close();
  expect(readdirSync(cachePath('traces'))).toEqual([]);
});

test('beyond its budget the disk gives up the oldest audio first', async () => {
  const shelf = createDiskShelf(2500);
  for (const index of [0, 1, 2]) shelf.put(index, [{ seq: index } as Entry], new Uint8Array(1000));
  await vi.waitFor(async () => expect(await shelf.samples(0)).toBeUndefined());
  expect(shelf.hasGaps()).toBe(true);
  expect(await shelf.samples(2)).toHaveLength(1000);
  expect(await shelf.entries(0)).toEqual([{ seq: 0 }]);
  await shelf.close();
});

test.each([
  [
    'the microphone is not wired',
    ['rtc audio_frame pcm_frame'],
    { cause: 'audioNotWired', values: { node: 'rtc', to: 'stt' } },
  ],
  [
    'a node on the way keeps the audio',
    MICROPHONE.slice(0, 1),
    { cause: 'audioSwallowed', values: { node: 'adapter' } },
  ],
  ['the recogniser says nothing', MICROPHONE, { cause: 'noTranscript', values: { node: 'stt' } }],
])('speech that starts no turn is explained when %s', async (_, routes, diagnosis) => {
  const run = scriptedRun();
  run.sound(routes, 5000, 0);
  expect(run.trace.overview().diagnosis).toBeUndefined();
  run.sound(routes, 5000);
  expect(run.trace.overview().diagnosis).toMatchObject(diagnosis);
  run.send('stt data asr_result main', { property: { text: 'Hel', final: false } });
  expect(run.trace.overview().diagnosis).toBeUndefined();
  await run.trace.close();
});

test('an LLM that fails with an empty result is explained by its log, and not by the last turn’s late audio', () => {
  const run = scriptedRun();
  spokenTurn(run, 1);
  run.emit({ type: 'turn', turn: 2, phase: 'start' });
  run.send('tts audio_frame pcm_frame', {
    audio: frame(),
    dropped: { reason: 'muted', detail: 'Its reply was cut off.' },
  });
  const of = run.send('main cmd chat_completion llm');
  run.emit({
    type: 'log',
    node: 'llm',
    level: 'error',
    text: 'Traceback (most recent call last):\n  File "x"\nQuotaError: none left',
  });
  run.send('llm cmd_result chat_completion main', { result: { of, status: 'error', final: true } });
  run.emit({ type: 'turn', turn: 2, phase: 'end', outcome: 'silent' });
  expect(run.trace.diagnose(2)).toBe(
    'The chain stopped at llm, which answered chat_completion with an error: QuotaError: none left.',
  );
});

test('an error that comes just after the silence replaces a vague diagnosis', () => {
  const run = scriptedRun();
  run.emit({ type: 'turn', turn: 1, phase: 'start' });
  run.send('main data tts_text_input tts', { property: { text: 'Hi' } });
  run.emit({ type: 'turn', turn: 1, phase: 'end', outcome: 'deadline' });
  expect(run.trace.diagnose(1)).toBe('The chain stopped at tts, which got tts_text_input but made no audio.');
  run.send('tts data error', { property: { message: 'Connect timed out.' } });
  expect(run.trace.diagnose(1)).toBe('The chain stopped at tts, which reported an error: Connect timed out.');
});

test('on TEN’s runtime, which shows no messages, the logs explain a silent turn', () => {
  const run = scriptedRun('app');
  run.emit({ type: 'turn', turn: 1, phase: 'start' });
  run.emit({ type: 'log', node: 'tts', level: 'error', text: 'tts_error: HTTP 401' });
  run.emit({ type: 'turn', turn: 1, phase: 'end', outcome: 'silent' });
  expect(run.trace.diagnose(1)).toBe('The chain stopped at tts, whose vendor refused its key: tts_error: HTTP 401.');
});
