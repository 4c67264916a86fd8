import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { App } from '../../shared/model/app';
import { copySample, writeFiles } from '../../test/files';
import { loadApp } from '../workspace/load';
import { runScenario } from './run-scenario';
import { listScenarios, saveScenario } from './scenario-files';

let app: App;
beforeAll(async () => {
  app = await loadApp(copySample());
});

const context = () => ({ app, variables: process.env, signal: new AbortController().signal });
const scenario = (name: string, steps: object[]) => JSON.stringify({ version: 1, name, steps });
const play = (...steps: object[]) => runScenario(context(), { file: 'x', text: scenario('x', steps) });

describe.concurrent('a scenario', () => {
  test("the sample's own talks over a story", async ({ expect }) => {
    const { result, steps } = await runScenario(context(), listScenarios(app.snapshot.root)[0]!);
    expect(steps.map(({ detail }) => detail)[2]).toBe('The reply was cut off.');
    expect(result).toBe('pass');
  });

  test('does not count the tail of a cut-off reply as the first audio of the next', async ({ expect }) => {
    // The script waits 15 ms before each word, so no true answer can be this quick.
    const { detail } = await play(
      { say: 'Tell me a story' },
      { interrupt: 'Bye' },
      { expect: { firstAudioWithinMs: 25 } },
    );
    expect(detail).toMatch(/^Step 3.*came after \d+ ms/);
  });

  test('swaps the voice, keeps the history, and stops at the first step that fails', async ({ expect }) => {
    const { result, detail, steps } = await play(
      { say: 'Purple' },
      { swap: { node: 'tts', addon: 'espeak_tts' } },
      { say: 'What did I say?' },
      { expect: { text: 'you said: purple', voice: 'espeak_tts', firstAudioWithinMs: 60_000 } },
      { expect: { text: 'green' } },
      { say: 'Never said' },
    );
    expect(steps.map((step) => step.result)).toEqual(['pass', 'pass', 'pass', 'pass', 'fail', 'skip']);
    expect(result).toBe('fail');
    expect(detail).toMatch(/^Step 5, expect "green": The reply was "Before this, you said: Purple/);
  });

  test.for([
    [{ voice: 'espeak_tts' }, /The voice was flite_tts/],
    [{ audio: false }, /flite_tts spoke/],
  ] as const)('fails to expect %o', async ([wanted, detail], { expect }) => {
    expect(await play({ say: 'Bye' }, { expect: wanted })).toMatchObject({
      result: 'fail',
      detail: expect.stringMatching(detail),
    });
  });
});

test('saving never replaces another scenario, nor writes anywhere else', () => {
  const root = writeFiles({ 'property.json': '{}' });
  const text = scenario('../Say hi', [{ say: 'Hi' }]);
  expect([saveScenario(root, text), saveScenario(root, text)]).toEqual([
    'trials/say-hi.scenario.json',
    'trials/say-hi-2.scenario.json',
  ]);
  expect(() => saveScenario(root, text, 'property.json')).toThrow("not one of this app's scenarios");
  expect(() => saveScenario(root, '{', 'trials/say-hi.scenario.json')).toThrow('say-hi.scenario.json:1:');
  expect(readFileSync(path.join(root, 'trials/say-hi.scenario.json'), 'utf8')).toBe(text);
});
