import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { FRAGILE_VOICE } from '../../electron/launch/fixtures/fragile-voice';
import { launching } from '../../electron/launch/fixtures/launched';
import { freePort } from '../../electron/launch/fixtures/ten-app-folder';
import { patchbay, writeFiles } from '../files';
import { copyExample } from './checkout';
import { connectClient, GRAPH, startRealServer, websocketExample } from './on-ten';
import { installRuntime, runtime, runtimeVariables } from './runtime';
import { startVendors, type Vendors } from './vendors';

let vendors: Vendors;
beforeEach(async () => {
  vendors = await startVendors();
});
afterEach(() => vendors.close());

const HIGH_FLITE = { node: 'tts', addon: 'flite_tts', property: { params: { sample_rate: 32_000 } } };
const questions = () => vendors.chats.at(-1)?.flatMap(({ role, content }) => (role === 'user' ? content : []));
type Run = Awaited<ReturnType<typeof launching>>;
const turnsEnded = (run: Run) => run.of('turn').flatMap((turn) => (turn.phase === 'end' ? turn.outcome : []));
const warnings = (run: Run) => run.of('log').filter(({ category, level }) => category === 'launch' && level === 'warn');

/** Asks as a client that stays connected, while Patchbay swaps the voice under it. */
async function swapMidConversation(run: Run, port: number) {
  const agent = await run.started;
  const client = await connectClient(port, vendors);
  async function ask(text: string, rate: number) {
    const before = turnsEnded(run).length;
    expect(await client.ask(text)).toEqual([rate]);
    await expect.poll(() => turnsEnded(run).slice(before)).toEqual(['spoken']);
  }
  await ask('one', 16_000);
  await agent.swap({ node: 'tts', addon: 'openai_tts2_python', property: vendors.settings.openai_tts2_python });
  await ask('two', 24_000);
  await agent.swapBack('tts');
  await ask('three', 16_000);
  await agent.swap(HIGH_FLITE);
  await ask('four', 32_000);
  const unset = { params: { api_key: '${env:NOT_SET_ANYWHERE}' } };
  await expect(agent.swap({ node: 'tts', addon: 'openai_tts2_python', property: unset })).rejects.toThrow(
    'NOT_SET_ANYWHERE',
  );
  expect(warnings(run)).toEqual([]);

  await agent.swap({ node: 'tts', addon: 'fragile_tts' });
  await ask('five', 16_000);
  expect(warnings(run).map(({ text }) => text)).toEqual([
    'fragile_tts has failed, so elevenlabs_tts2_python takes tts back.',
  ]);
  expect(questions()).toEqual(['one', 'two', 'three', 'four', 'five']);
  expect(client.isOpen()).toBe(true);

  const hops = new Set(run.of('message').map(({ from, name, to }) => `${from} ${name} ${to}`));
  for (const hop of [
    'stt asr_result main_control',
    'main_control chat_completion llm',
    'llm chat_completion main_control',
    'tts pcm_frame websocket_server',
  ])
    expect(hops).toContain(hop);
  expect(run.of('transcript').map(({ text }) => text)).toContain(vendors.reply('three'));
  return { agent, client };
}

describe.skipIf(!runtime)("the bridge on TEN's runtime", () => {
  test("TEN's voice-assistant speaks with no key and no Agora account", async () => {
    const root = copyExample('voice-assistant');
    installRuntime(root);
    const args = ['run', root, '--on', 'app', '--keyless', '--say', 'Hello'];
    const { exitCode, stdout, stderr } = await patchbay(args, { env: runtimeVariables() });
    expect(exitCode, stderr).toBe(0);
    expect(stdout).toMatch(/TEN Agent connected.*You: Hello.*I answer from a script/s);
  });

  test('a launch swaps the voice with the history and the socket kept, and writes nothing', async () => {
    const { root, port, variables } = await websocketExample(vendors);
    writeFiles(FRAGILE_VOICE, root);
    const files = () => [
      readFileSync(path.join(root, 'property.json'), 'utf8'),
      readdirSync(path.join(root, 'ten_packages/extension')),
    ];
    const before = files();
    const run = await launching(root, { graph: GRAPH, variables });
    const { agent } = await swapMidConversation(run, port);
    vendors.transcripts.push('six');
    expect(await agent.say('Hello there')).toMatchObject({ outcome: 'spoken' });
    expect(files()).toEqual(before);
    expect(run.of('log').filter(({ text }) => /Failed to (flatten|adjust)|Invalid schema/.test(text))).toEqual([]);
    await agent.stop();
    expect(run.runStates()).toEqual(['starting', 'running', 'stopping', 'stopped']);
  });

  test("a channel of TEN's agent server answers with the bridge and without, and a dead worker is no success", async () => {
    const { root, variables } = await websocketExample(vendors);
    const { url } = await startRealServer(root, variables);
    const run = (...steps: string[]) => patchbay(['run', root, '--on', 'server', '--server', url, ...steps]);
    vendors.transcripts.push('one', 'two');
    expect(await run('--say', 'Hello there')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('You said one'),
    });
    expect(await run('--set', 'tts.dump="yes"')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('worker has ended'),
    });

    await patchbay(['attach', root, '--add', '--address', `127.0.0.1:${await freePort()}`]);
    const swapped = await run('--swap', 'tts=espeak_tts', '--say', 'Hello there');
    expect([swapped.exitCode, swapped.stdout], swapped.stderr).toEqual([0, expect.stringContaining('You said two')]);
  });

  test("a worker of TEN's agent server is joined, swapped, and goes on when Patchbay is killed or frozen", async () => {
    const { root, port, variables } = await websocketExample(vendors);
    writeFiles(FRAGILE_VOICE, root);
    const written = readFileSync(path.join(root, 'property.json'), 'utf8');
    const added = await patchbay(['attach', root, '--add', '--address', `127.0.0.1:${await freePort()}`]);
    expect(added.stdout).toContain('"addon": "patchbay_bridge"');
    const server = await startRealServer(root, variables);
    await server.start('shop', GRAPH, {});
    const list = async () => JSON.parse((await patchbay(['attach', root, '--list', '--json'])).stdout).channels;
    await expect.poll(list).toMatchObject([{ channel: 'shop', graph: GRAPH }]);

    const run = await launching(root, { graph: GRAPH, target: 'attached', channel: 'shop' });
    const { agent, client } = await swapMidConversation(run, port);
    await agent.swap(HIGH_FLITE);
    await agent.stop();
    expect(await client.ask('six')).toEqual([16_000]);

    for (const [index, signal] of (['SIGKILL', 'SIGSTOP'] as const).entries()) {
      const command = patchbay(['attach', root, '--swap', 'tts=espeak_tts']);
      onTestFinished(() => void command.kill('SIGKILL'));
      let told = '';
      command.stderr.on('data', (text) => (told += text));
      await expect.poll(() => told).toContain('Swapped tts');
      expect(await client.ask(`before ${index}`)).toEqual([22_050]);
      command.kill(signal);
      // The bridge calls again only once it has given the node back.
      await expect.poll(list).toHaveLength(1);
      expect(await client.ask(`after ${index}`)).toEqual([16_000]);
    }
    expect(questions()).toHaveLength(10);

    await server.stop('shop');
    await patchbay(['attach', root, '--remove']);
    expect(readFileSync(path.join(root, 'property.json'), 'utf8')).toBe(written);
    expect(existsSync(path.join(root, 'ten_packages/extension/patchbay_bridge'))).toBe(false);
  });
});
