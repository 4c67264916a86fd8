import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { isWithoutKey } from '../../electron/readiness/keys';
import { loadApp } from '../../electron/workspace/load';
import { hiddenFaults } from '../../shared/graph/hidden-faults';
import { installAgoraRtc } from '../agora-rtc';
import { writeFiles } from '../files';
import { copyExample, examples } from './checkout';

/** TEN's examples name their nodes by their jobs. */
const BY_NODE = {
  agora_rtc: 'transport',
  websocket_server: 'transport',
  stt: 'asr',
  llm: 'llm',
  vllm: 'llm',
  tts: 'tts',
  v2v: 'realtime',
  main_control: 'control',
};
/** These run a model themselves, or call a server on this machine. */
const LOCAL = [
  'glue_python_async',
  'iflytek_asr_python',
  'nvidia_riva_tts_python',
  'qwen3_tts_python',
  'vibevoice_tts_websocket_python',
  'whisper_stt_python',
];
const SIDE = ['tool', 'other'];

test.each(examples)('every node of %s has its role, with addons installed and with none', async (example) => {
  const folder = installAgoraRtc(copyExample(example));
  const bare = writeFiles({
    'property.json': readFileSync(path.join(folder, 'property.json')),
    'manifest.json': { type: 'app', name: 'bare', version: '1.0.0' },
  });
  for (const app of [await loadApp(folder), await loadApp(bare)]) {
    for (const { name: graph, flat } of app.graphs) {
      const wrong = flat.nodes.filter(({ name, role }) => !(BY_NODE[name] ? [BY_NODE[name]] : SIDE).includes(role));
      expect(wrong.map(({ name, role }) => `${graph}: ${name} is ${role}`)).toEqual([]);
      expect(hiddenFaults(app, flat), graph).toEqual([]);
    }
  }
});

test('every addon that listens, thinks or speaks through a vendor is known to need a key', async () => {
  const app = await loadApp(copyExample('voice-assistant'));
  const speech = [...app.addons.values()].filter(
    ({ role, origin }) => origin !== 'bundled' && ['asr', 'llm', 'tts', 'realtime'].includes(role),
  );
  expect(speech.length).toBeGreaterThan(60);
  expect(
    speech
      .filter((addon) => !isWithoutKey(app, addon, addon.defaults, {}))
      .map(({ name }) => name)
      .sort(),
  ).toEqual(LOCAL);
});
