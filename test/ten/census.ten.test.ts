import { readFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, test, vi } from 'vitest';
import { prepareKeyless } from '../../electron/readiness/prepare-run';
import { graphToRun } from '../../electron/runner/plan-nodes';
import { loadVariables } from '../../electron/workspace/env';
import { loadApp } from '../../electron/workspace/load';
import { durationMs } from '../../shared/audio/pcm';
import { decodeWav } from '../../shared/audio/wav';
import { repo } from '../files';
import { copyExample, examples, setUpAsTenDoes } from './checkout';

/** These cannot speak, and must say why. */
const SILENT: Record<string, { exitCode: number; why: RegExp }> = {
  transcription: { exitCode: 0, why: /gave no audio, as the graph has no voice/ },
  huggingface: { exitCode: 1, why: /cannot run here[\s\S]*azure_tts is not in this app.*older generation of TEN/ },
  'voice-assistant-sip-telnyx': {
    exitCode: 1,
    why: /cannot run here.\n {2}main_control: main_python registers no addon/,
  },
};

/** Several controllers call their vendors, so the command gets a network of its own that has only loopback. */
function runOffline(args: string[]) {
  const command = [process.execPath, path.join(repo, 'bin/patchbay.js'), 'run', ...args];
  return execa('unshare', ['-rn', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...command], { reject: false });
}

/** Runs an example as a new user with no keys would. Only the installing of packages can reach the network. */
async function runKeyless(example: string) {
  vi.stubEnv('PATCHBAY_HOME', path.join(repo, '.cache/ten'));
  vi.stubEnv('PATCHBAY_PYTHON', '');
  const folder = setUpAsTenDoes(copyExample(example));
  const app = await loadApp(folder);
  const variables = await loadVariables(folder);
  if (!SILENT[example]?.exitCode)
    await prepareKeyless(app, { graph: graphToRun(app).name }, variables, { onLine() {} });

  const [wav, trace] = [path.join(folder, 'out.wav'), path.join(folder, 'out.jsonl')];
  const result = await runOffline([folder, '--keyless', '--say', 'Hello there', '--wav', wav, '--trace', trace]);
  console.log(`${example}: exit ${result.exitCode}\n${result.stderr}\n${result.stdout}`);
  return { ...result, wav, trace, folder };
}

describe('with only loopback and no key', () => {
  test.each(examples.filter((example) => !SILENT[example]))('%s answers aloud', async (example) => {
    const { exitCode, stdout, stderr, wav, trace } = await runKeyless(example);
    expect([exitCode, stdout], stderr).toEqual([0, expect.stringMatching(/You: Hello there\nAgent: \S/)]);
    expect(stderr).not.toContain('There was no greeting. The chain');
    const messages = readFileSync(trace, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const reply = messages.slice(messages.findIndex(({ name }) => name === 'typed_text'));
    const seconds = reply
      .filter(({ audio, dropped }) => audio && !dropped)
      .reduce((sum, { audio }) => sum + audio.bytes / 2 / audio.sampleRate, 0);
    // One controller speaks only the first sentence, which is a single word.
    expect(seconds).toBeGreaterThan(0.7);
    expect(durationMs(decodeWav(readFileSync(wav)))).toBeGreaterThan(1500);
  });

  test.each(Object.entries(SILENT))('%s says why it cannot', async (example, { exitCode, why }) => {
    const result = await runKeyless(example);
    expect([result.exitCode, result.stderr]).toEqual([exitCode, expect.stringMatching(why)]);
    expect(result.stderr).not.toMatch(/--stand-in|--keyless|tman/);
  });
});
