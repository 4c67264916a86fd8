import { readdirSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, test, vi } from 'vitest';
import { readRecording } from '../../../shared/recording/reader';
import { scratchFolder } from '../../../test/files';
import { cachePath } from '../../platform/paths';
import { frame, scriptedRun } from './fixtures/scripted-run';
import { forgetRunsOf, keepRun, keptRunsOf, readKeptRun } from './kept-runs';

beforeEach(() => {
  vi.stubEnv('PATCHBAY_HOME', scratchFolder());
  return () => vi.unstubAllEnvs();
});

const summary = (endedAt: number) => ({ endedAt, graph: 'g', turns: 0, voices: [] });
const timesOf = async (root: string) => (await keptRunsOf(root)).map(({ endedAt }) => endedAt);
const samples = (pieces: { pcm: Uint8Array }[]) => pieces.map(({ pcm }) => [...new Set(new Int16Array(pcm.buffer))]);

test('the oldest runs go, by their number for each app and by their size for all', async () => {
  const limits = { runsOfAnApp: 2, runBytes: 100, allBytes: 35 };
  for (const time of [1, 2, 3]) await keepRun('/a', summary(time), ['ten bytes.'], limits);
  expect(await timesOf('/a')).toEqual([3, 2]);
  for (const time of [4, 5]) await keepRun('/b', summary(time), ['ten ', 'bytes.'], limits);
  expect([await timesOf('/a'), await timesOf('/b')]).toEqual([[3], [5, 4]]);

  const [{ id }, damaged] = await keptRunsOf('/b');
  expect(Buffer.from(await readKeptRun(id, 4)).toString()).toBe('bytes.');
  writeFileSync(cachePath('runs', `${damaged.id}.json`), '{"version": 1, "gra');
  expect(await timesOf('/b')).toEqual([5]);
  await forgetRunsOf('/b');
  await expect(readKeptRun(id, 0)).rejects.toThrow('no longer kept');
  expect(readdirSync(cachePath('runs'))).toHaveLength(2);
});

function spokenTurn(run: ReturnType<typeof scriptedRun>, turn: number) {
  run.sound(['rtc audio_frame pcm_frame stt'], 800, 9000 + turn);
  run.wait(300);
  run.emit({ type: 'turn', turn, phase: 'start' });
  run.send('stt data asr_result main', { property: { text: 'Hello', final: true } });
  run.send('tts audio_frame pcm_frame rtc', {
    audio: frame(7),
    dropped: { reason: 'muted', detail: 'A test phrase.' },
  });
  for (const level of [100 * turn, 100 * turn + 1]) {
    run.wait(10);
    run.emit({ type: 'speaker', action: 'play', turn, addon: 'tts', audio: frame(level) });
    const id = run.send('tts audio_frame pcm_frame rtc', { audio: frame(level) });
    run.send('tts audio_frame pcm_frame adapter', { audio: frame(level), copyOf: id });
  }
  run.emit({ type: 'turn', turn, phase: 'end', outcome: 'spoken' });
  run.wait(1000);
}

test("a line sounds as it did, once, and a kept run has the agent's lines but not the user's", async () => {
  const run = scriptedRun();
  for (let turn = 1; turn <= 12; turn++) spokenTurn(run, turn);
  const { saidAloud, stages, end } = run.trace.overview().turns[10];
  const reply = { from: stages.audio!, to: end, of: { turn: 11 } };
  const replied = await run.trace.reader.sound(reply);
  expect([samples(replied), replied[0].pcm.length]).toEqual([[[1100, 1101]], 640]);
  expect(samples(await run.trace.reader.sound(saidAloud!))).toEqual([[9011]]);

  const kept = (bytes: number) =>
    run.trace.latestRecording(bytes).then((pieces) => readRecording('kept', Buffer.from(pieces.join(''))));
  const [whole, lastPart] = [await kept(10_000_000), await kept(150_000)];
  await run.trace.close();
  expect(samples(await whole.reader.sound(reply))).toEqual([[1100, 1101]]);
  expect(await whole.reader.sound(saidAloud!)).toEqual([]);
  expect([whole.header.startMissing, lastPart.header.startMissing]).toEqual([undefined, true]);
  expect(lastPart.overview.turns.length).toBeLessThan(12);
  expect(lastPart.overview.turns.at(-1)).toEqual(whole.overview.turns.at(-1));
  expect(lastPart.overview.nodes.map(([, { state }]) => state)).not.toContain('starting');
});
