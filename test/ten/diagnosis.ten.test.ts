import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { runApp } from '../../electron/runner/fixtures/test-agent';
import { createTrace } from '../../electron/runner/trace/trace';
import { loadApp } from '../../electron/workspace/load';
import { mergeProperty } from '../../shared/model/settings';
import { readRecording } from '../../shared/recording/reader';
import { spellingsOf } from '../broken-sample';
import { copyExample } from './checkout';
import { startVendors, type Vendors } from './vendors';
import { KEY } from './vendors/script';

const WRONG = 'wrong/key+5b1e08d47c3a92f6';

let vendors: Vendors;
beforeEach(async () => {
  vendors = await startVendors();
});
afterEach(() => vendors.close());

/** Says a line, and gives what a recording of the run then holds. */
async function record(folder: string, overrides: Record<string, any>, standIns: string[] = []) {
  const trace = createTrace({ app: await loadApp(folder), variables: process.env });
  onTestFinished(trace.close);
  for (const settings of Object.values(overrides)) trace.learn(settings);
  const { agent } = await runApp(folder, { standIns, overrides, onEvent: trace.record });
  await agent.idle();
  const { turn } = await agent.say('Hello there');
  await agent.stop();
  let text = '';
  for await (const piece of trace.recording({ audio: false })) text += piece;
  expect([KEY, WRONG].flatMap(spellingsOf).filter((spelling) => text.includes(spelling))).toEqual([]);
  const { overview } = await readRecording('run', Buffer.from(text));
  expect(overview.turns).toEqual(trace.overview().turns);
  return { text, diagnosis: trace.diagnose(turn), turn: overview.turns.at(-1)! };
}

function cascade({ llm = {}, tts = {} }, folder = copyExample('voice-assistant'), voice = 'tts') {
  const { openai_llm2_python, elevenlabs_tts2_python } = vendors.settings;
  const overrides = {
    llm: mergeProperty(openai_llm2_python, llm),
    [voice]: mergeProperty(elevenlabs_tts2_python, tts),
  };
  return record(folder, overrides, ['stt']);
}

test('a working turn has every stage in order, and the key that the LLM logs is masked', async () => {
  const { text, diagnosis, turn } = await cascade({});
  const { transcript, token, sentence, audio } = turn.stages as Record<string, number>;
  const times = [turn.start, transcript!, token!, sentence!, audio!];
  expect(times.map(Number)).toEqual(times.toSorted((a, b) => a - b));
  expect(diagnosis).toBeUndefined();
  expect(text).toMatch(/"node":"llm".*initialized with config: •/);
});

test('ElevenLabs refuses the key', async () => {
  const { diagnosis } = await cascade({ tts: { params: { key: WRONG } } });
  expect(diagnosis).toMatch(/^The chain stopped at tts, whose vendor refused its key/);
});

test('OpenAI refuses the key', async () => {
  const { diagnosis } = await cascade({ llm: { api_key: WRONG } });
  expect(diagnosis).toMatch(/^The chain stopped at llm, whose vendor refused its key: .*401/);
});

test('tts is renamed', async () => {
  const folder = copyExample('voice-assistant');
  const file = path.join(folder, 'property.json');
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('"tts"', '"voice"'));
  expect((await cascade({}, folder, 'voice')).diagnosis).toBe(
    'The chain stopped at main_control, whose code sends tts_text_input to “tts”, but that node is named “voice” in the graph.',
  );
});

test('a realtime model that works is timed, and one that is refused is named', async () => {
  const folder = copyExample('voice-assistant-realtime');
  const settings = vendors.settings.openai_mllm_python;
  vendors.transcripts.push('Hello there');
  expect(await record(folder, { v2v: settings })).toMatchObject({
    diagnosis: undefined,
    turn: { stages: { transcript: expect.any(Number), audio: expect.any(Number) } },
  });
  expect((await record(folder, { v2v: { ...settings, api_key: WRONG } })).diagnosis).toMatch(
    /^The chain stopped at v2v, whose session with its vendor never became ready/,
  );
});
