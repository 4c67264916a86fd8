import { readdirSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { App } from '../../../shared/model/app';
import { CHECK_NAMES, type CheckName, PROTOCOL_CHECKS } from '../../../shared/trials/check-names';
import { scratchFolder, writeFiles } from '../../../test/files';
import { loadApp } from '../../workspace/load';
import { faultyApp, KEY } from '../fixtures/faulty-app';
import { createTtsExtension } from '../scaffold';
import { type ConformanceOptions, runConformance } from './run-conformance';

let app: App;
beforeAll(async () => {
  const before = await loadApp(faultyApp());
  createTtsExtension(before, 'acme_node', 'nodejs');
  createTtsExtension(before, 'acme_python', 'python');
  app = await loadApp(before.snapshot.root);
});

function check(
  addon: string,
  options: Partial<ConformanceOptions>,
  { FAULT = '', property = {}, signal = new AbortController().signal } = {},
) {
  const context = { app, variables: { ...process.env, FAULT }, signal };
  return runConformance(context, { addon, property }, { checks: CHECK_NAMES, quietMs: 200, mostRuns: 1, ...options });
}

describe.concurrent('a healthy addon', () => {
  test.for([
    ['flite_tts', CHECK_NAMES, ['connection_status', 'key_not_logged', 'wrong_key']],
    ['espeak_tts', CHECK_NAMES, ['connection_status', 'key_not_logged', 'wrong_key']],
    ['acme_node', PROTOCOL_CHECKS, ['connection_status', 'subtitle_alignment', 'wrong_key']],
    ['acme_python', PROTOCOL_CHECKS, ['connection_status', 'subtitle_alignment', 'wrong_key']],
    ['faulty_tts', PROTOCOL_CHECKS, []],
  ] as const)('%s passes every check that applies', async ([addon, checks, skipped], { expect }) => {
    const results = await check(addon, { checks });
    expect(results.filter(({ result }) => result === 'fail')).toEqual([]);
    expect(results.filter(({ result }) => result === 'skip').map(({ name }) => name)).toEqual(skipped);
    expect(results.map(({ name }) => name)).toEqual(checks);
  });
});

test.concurrent.for([
  ['acme_node', 'src/vendor.ts'],
  ['acme_python', 'vendor.py'],
])('the hum of the new %s fails with the file in which its voice goes', async ([addon, file], { expect }) => {
  const [result] = await check(addon!, { checks: ['sound_is_speech'] });
  expect(result).toMatchObject({ result: 'fail', detail: expect.stringMatching(`placeholder hum.*${addon}/${file}`) });
});

/** The fault, what the failure says, and the row of the timeline that is marked. */
const FAULTS: Record<(typeof PROTOCOL_CHECKS)[number], [string, RegExp, string]> = {
  basic_audio_setting: ['fixed-rate', /ask for 24000 Hz, but the audio has 16000/, 'pcm_frame'],
  corner_input: ['no-metrics', /No metrics came before/, 'tts_audio_end'],
  dump: ['no-dump', /no audio was written/, 'then'],
  dump_each_request_id: ['one-dump', /2 in all, but holds 1/, 'then'],
  flush: ['audio-after-flush', /pcm_frame came \d+ ms after tts_flush_end|Audio came outside/, 'pcm_frame'],
  metrics: ['no-vendor', /a vendor/, 'metrics'],
  invalid_required_params: ['takes-any-key', /spoke although/, 'pcm_frame'],
  invalid_text_handling: ['dies-of-emoji', /"🙂" was answered with a fatal error/, 'error'],
  miss_required_params: ['missing-key-not-fatal', /code 1000, not -1000/, 'error'],
  empty_text_request: ['refuses-blank', /Error 1000: No text/, 'error'],
  append_input: ['newest-first', /spoken before a request that came earlier/, 'tts_audio_end'],
  append_input_stress: ['jumps-long-queue', /spoken before a request that came earlier/, 'tts_audio_end'],
  append_input_without_text_input_end: ['ends-open-request', /second tts_audio_start/, 'tts_audio_start'],
  append_interrupt: ['flush-keeps-queue', /"request-002", which should be silent/, 'tts_audio_start'],
  interleaved_requests: ['ends-open-request', /came after request-00\d had ended|should be silent/, 'tts_audio_start'],
  connection_status: ['never-connecting', /without "connecting"/, 'connection_status_changed'],
  subtitle_alignment: ['subtitles-stand-still', /does not ascend/, 'tts_text_result'],
  dump_matches_audio: ['dump-differs', /differ from byte/, 'tts_audio_end'],
  metrics_have_ttfb: ['no-ttfb', /No metrics held a ttfb/, 'metrics'],
  error_shape: ['error-without-vendor', /vendor_info must name the vendor/, 'error'],
  key_not_logged: ['logs-key', /params.api_key appears in a log/, 'debug'],
  wrong_key: ['plays-refusal', /audio in place of an error.*"error": "(?!trial)/, 'pcm_frame'],
};

describe.concurrent('a faulty addon', () => {
  test.for([
    ...Object.entries(FAULTS).map(([name, fault]) => [name, ...fault] as const),
    ['flush', 'flush-wrong-reason', /reason 1, not 2/, 'tts_audio_end'],
    ['dump', 'wrong-duration', /reports 1060 ms of audio, but 1000 ms came/, 'tts_audio_end'],
    ['dump', 'drops-metadata', /metadata.session_id undefined/, 'tts_audio_start'],
    ['dump', 'crash-on-start', /No licence file/, 'crash'],
    ['dump', 'crash-on-text', /crashed/, 'crash'],
  ] as const)('fails %s with %s', async ([name, FAULT, detail, marked], { expect }) => {
    const [result] = await check('faulty_tts', { checks: [name as CheckName], quietMs: 1000 }, { FAULT });
    expect(result).toMatchObject({ result: 'fail', detail: expect.stringMatching(detail) });
    expect(result?.timeline?.filter(({ offending }) => offending).map((row) => row.name)).toEqual([marked]);
    expect(JSON.stringify(result)).not.toContain(KEY);
  });
});

test('one cause is reported once', async () => {
  const results = await check(
    'faulty_tts',
    { checks: ['dump', 'flush', 'metrics'], mostRuns: 2 },
    { FAULT: 'error-on-start' },
  );
  expect(results).toMatchObject([
    { result: 'fail', detail: 'Error -1000: The handler is missing' },
    { result: 'skip', sameCauseAs: 'dump' },
    { result: 'skip', sameCauseAs: 'dump' },
  ]);
});

test('a failure that does not come again is still a failure, and is marked intermittent', async () => {
  const property = { params: { marker: path.join(scratchFolder(), 'failed') } };
  const [result] = await check('faulty_tts', { checks: ['metrics'], mostRuns: 3 }, { FAULT: 'fails-once', property });
  expect(result).toMatchObject({ result: 'fail', intermittent: { failed: 1, runs: 2 } });
});

test('a key that is played as audio is masked in the clip too', async () => {
  const property = { params: { api_key: 'typed-by-the-user' } };
  const [result] = await check('faulty_tts', { checks: ['sound_is_speech'] }, { FAULT: 'plays-refusal', property });
  const kept = result?.detail + Buffer.from(result!.sound!.audio.pcm).toString();
  expect(kept).toMatch(/is not a key.*is not a key/);
  expect(kept).not.toContain('typed-by-the-user');
});

test('an addon that never answers fails, and does not hang the trial', async () => {
  const [result] = await check('faulty_tts', { checks: ['metrics'], timeoutMs: 200 }, { FAULT: 'mute' });
  expect(result).toMatchObject({ result: 'fail', detail: expect.stringContaining('No tts_audio_end for request-001') });
});

test("a key that the vendor echoes is masked, and the user's dump_path is left alone", async () => {
  const dump_path = writeFiles({ 'precious.pcm': 'x' });
  const [good] = await check('faulty_tts', { checks: ['dump'] }, { property: { dump: true, dump_path } });
  expect(good?.result).toBe('pass');
  expect(readdirSync(dump_path)).toEqual(['precious.pcm']);

  const [bad] = await check(
    'faulty_tts',
    { checks: ['dump'] },
    { property: { params: { api_key: 'typed-by-the-user' } } },
  );
  expect(bad?.detail).toContain('is | not a key');
  expect(JSON.stringify(bad)).not.toContain('typed-by-the-user');
});

test('cancelling ends the run, and reports no check that was cut short', async () => {
  const controller = new AbortController();
  let reported: string[] = [];
  const run = check(
    'faulty_tts',
    {
      onStart: (name) => name === 'corner_input' && setImmediate(() => controller.abort()),
      onResult: (results) => (reported = results.map(({ name }) => name)),
    },
    { signal: controller.signal },
  );
  await expect(run).rejects.toThrow(/abort/i);
  expect(reported).toEqual(['basic_audio_setting']);
});

test('an addon of another role is skipped with the reason', async () => {
  expect(await check('scripted_llm', { checks: ['flush'] })).toMatchObject([
    { result: 'skip', detail: 'scripted_llm is not a text-to-speech addon.' },
  ]);
});

test('a new extension takes no name that is in use or is not a name', () => {
  expect(() => createTtsExtension(app, 'flite_tts', 'nodejs')).toThrow('already an addon named flite_tts');
  expect(() => createTtsExtension(app, '../up', 'python')).toThrow('lower-case letters');
});
