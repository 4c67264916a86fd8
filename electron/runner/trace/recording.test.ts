import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { UserError } from '../../../shared/model/errors';
import { checkRecordingSize, readRecording } from '../../../shared/recording/reader';
import { frame, scriptedRun } from './fixtures/scripted-run';

const run = scriptedRun();
const open = (file: string | Uint8Array) =>
  readRecording('a.jsonl', typeof file === 'string' ? Buffer.from(file) : file);
let saved: string;

beforeAll(async () => {
  run.emit({ type: 'turn', turn: 1, phase: 'start' });
  run.emit({ type: 'transcript', id: '1', turn: 1, role: 'user', text: '你好 <b>there</b>', final: true });
  run.sound(['rtc audio_frame pcm_frame stt'], 25_000);
  run.send('main data tts_text_input tts', { property: { text: 'Hi' } });
  run.send('tts audio_frame pcm_frame', { audio: frame(1234) });
  run.emit({ type: 'turn', turn: 1, phase: 'end', outcome: 'silent' });
  saved = await run.saved(true);
  return run.trace.close;
});

test('a recording gives the same turns and diagnosis as the run, with audio only when asked', async () => {
  for (const audio of [true, false]) {
    const { overview, reader, cutShort } = await open(await run.saved(audio));
    expect(overview.turns).toEqual(run.trace.overview().turns);
    expect(overview.turns[0]!.diagnosis?.cause).toBe('audioNotWired');
    expect(cutShort).toBe(false);
    const { stream } = (await reader.message(overview.turns[0]!.diagnosis!.evidence!))!;
    expect(stream).toEqual({ frames: 1, bytes: 320, audio: audio ? frame(1234) : undefined });
  }
});

test('the replay shows any moment, forwards and backwards', async () => {
  const { replay } = await open(saved);
  for (const t of [24_000, 10, 19_900, 19_910]) {
    expect(replay.pictureAt(t).edges).toMatchObject([
      ['rtc|audio_frame|pcm_frame|stt', { count: t / 10, active: true }],
    ]);
  }
  expect(replay.pictureAt(0).edges).toEqual([]);
});

test.each<[string, (text: string) => string | Uint8Array]>([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['Windows line ends', (text) => text.replaceAll('\n', '\r\n')],
  ['blank lines', (text) => `\n${text.replaceAll('\n', '\n\n')}`],
  ['a local time of saving', (text) => text.replace(/"savedAt":"[^"]+"/, '"savedAt":"2026-01-05 09:30:00+05:30"')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('it opens the same with %s', async (_, change) => {
  expect((await open(change(saved))).overview).toEqual((await open(saved)).overview);
});

test('a file that was cut off opens as far as it goes, and says so', async () => {
  const { cutShort, overview } = await open(saved.slice(0, 50_000));
  expect(cutShort).toBe(true);
  expect(overview.turns[0]!.said).toBe('你好 <b>there</b>');
});

const deep = `${'{"a":'.repeat(5000)}1${'}'.repeat(5000)}`;

test.each<[string, (text: string) => string | Uint8Array, RegExp]>([
  ['an empty file', () => '', /a.jsonl is empty/],
  ['another kind of file', () => '{\n"ten": {}\n}', /not a Patchbay recording/],
  ['an archive', (text) => gzipSync(text), /not UTF-8 text/],
  ['a newer version', (text) => text.replace('"version":1', '"version":2'), /newer Patchbay \(recording version 2/],
  ['a header alone', (text) => text.split('\n')[0]!, /holds no run/],
  ['a wrong field', (text) => text.replace('"role":"user"', '"role":{}'), /line 11: role is not/],
  ['a damaged line', (text) => text.replace('"type":"transcript"', 'oops'), /line 11: the line is not JSON/],
  ['damaged audio', (text) => text.replace('"pcm":"', '"pcm":"!'), /line 12: audio.pcm is not the base64/],
  ['endless nesting', (text) => text.replace('{"text":"Hi"}', deep), /property is not .* 256 levels/],
  ['an endless line', (text) => `${text.split('\n')[0]}\n${'x'.repeat(18 * 2 ** 20)}`, /line 2: the line is too long/],
  ['two recordings in one', (text) => text + text, /follows the end/],
])('it refuses %s', async (_, change, message) => {
  const error = await open(change(saved)).catch((reason) => reason);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(message);
});

test('it refuses a file over the limit before reading it', () => {
  expect(() => checkRecordingSize('big', 2 ** 28 + 1)).toThrow('big is larger than the 256 MB');
});
