import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { launching } from '../../electron/launch/fixtures/launched';
import { createTtsExtension } from '../../electron/trials/scaffold';
import { loadApp } from '../../electron/workspace/load';
import { copySample, patchbay, repo } from '../files';
import { editJson } from './on-ten';
import { installRuntime, runtime, runtimeVariables } from './runtime';

/** Runs the addon's own build script. Its packages are taken from this checkout, and not installed again. */
function build(root: string, addon: string) {
  const cwd = path.join(root, 'ten_packages/extension', addon);
  const { scripts } = JSON.parse(readFileSync(path.join(cwd, 'package.json'), 'utf8'));
  execaSync(scripts.build, { shell: true, cwd, preferLocal: true, localDir: repo });
}

function installedSample(copied: string[] = []) {
  const root = copySample();
  installRuntime(root);
  symlinkSync(path.join(repo, 'node_modules'), path.join(root, 'node_modules'));
  for (const addon of ['tts_base', ...copied])
    cpSync(path.join(repo, 'addons', addon), path.join(root, 'ten_packages/extension', addon), { recursive: true });
  for (const addon of ['main_control', ...copied]) build(root, addon);
  return root;
}

describe.skipIf(!runtime)("the sample on TEN's runtime", () => {
  test('speaks without a key, and takes a swap, though it has no log and no --property', async () => {
    const args = ['--on', 'app', '--keyless', '--say', 'Hello', '--swap', 'tts=espeak_tts', '--say', 'Tell me a story'];
    const { exitCode, stdout, stderr } = await patchbay(['run', installedSample(), ...args], {
      env: runtimeVariables(),
    });
    expect(exitCode, stderr).toBe(0);
    expect(stdout).toMatch(/I am the sample agent.*I answer from a script.*lighthouse/s);
    expect(stderr).toContain('Swapped tts from flite_tts to espeak_tts');
  });

  test('speaks with its bundled addons inside TEN, where they read their own defaults', async () => {
    const root = installedSample(['typed_text_asr', 'scripted_llm', 'flite_tts']);
    editJson(path.join(root, 'property.json'), ({ ten }) => {
      delete ten.predefined_graphs[0].graph.nodes.at(-1).property;
    });
    const variables = { ...process.env, ...runtimeVariables() };
    const run = await launching(root, { graph: 'voice_agent', standIns: ['agora_rtc'], variables });
    const agent = await run.started;
    await agent.idle();
    const rates = (turn: number) => [
      ...new Set(
        run
          .of('speaker')
          .flatMap((each) => (each.action === 'play' && each.turn === turn ? each.audio.sampleRate : [])),
      ),
    ];
    expect(
      run
        .of('graph')
        .at(-1)
        ?.nodes.filter(({ unseen }) => unseen)
        .map(({ name }) => name),
    ).toEqual(['stt', 'main_control', 'llm']);
    expect(await agent.say('Hello')).toMatchObject({ turn: 1, outcome: 'spoken' });
    expect(run.of('transcript').at(-1)?.text).toContain('I answer from a script');

    await agent.swap({ node: 'tts', addon: 'espeak_tts' });
    expect(await agent.say('Hello')).toMatchObject({ turn: 2, outcome: 'spoken' });
    await agent.revert('tts');
    expect(await agent.say('Hello')).toMatchObject({ turn: 3, outcome: 'spoken' });
    expect([0, 1, 2, 3].map(rates)).toEqual([[16_000], [16_000], [22_050], [16_000]]);
    await expect(agent.swap({ node: 'llm', addon: 'scripted_llm' })).rejects.toThrow('only Python nodes');
  });

  test('plays its scenario there', async () => {
    const args = ['trial', installedSample(), '--addon', 'flite_tts', '--check', 'scenarios', '--on', 'app', '--json'];
    const { stdout, stderr } = await patchbay(args, { env: runtimeVariables() });
    expect(JSON.parse(stdout).addons[0].checks, stderr).toMatchObject([{ result: 'pass' }]);
  });

  test('a voice made from the Node.js template gives audio there', async () => {
    const root = installedSample();
    createTtsExtension(await loadApp(root), 'new_tts', 'nodejs');
    build(root, 'new_tts');
    editJson(path.join(root, 'property.json'), ({ ten }) => {
      Object.assign(ten.predefined_graphs[0].graph.nodes.at(-1), { addon: 'new_tts', property: {} });
    });
    const variables = { ...process.env, ...runtimeVariables() };
    const run = await launching(root, { graph: 'voice_agent', standIns: ['agora_rtc'], variables });
    await (await run.started).idle();
    expect(run.of('speaker')).toContainEqual(expect.objectContaining({ action: 'play', addon: 'new_tts' }));
  });
});
