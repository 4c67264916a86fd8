import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test } from 'vitest';
import { patchbay } from '../../../test/files';
import { writeFrame } from '../../hosts/frames';
import { loadApp } from '../../workspace/load';
import { startAgentServer } from '../fixtures/agent-server';
import { bridgedApp, callAgent, PYTHON_IMITATION } from '../fixtures/bridged-app';
import { FRAGILE_VOICE } from '../fixtures/fragile-voice';
import { launching } from '../fixtures/launched';
import { freePort } from '../fixtures/ten-app-folder';
import { hostsToListenOn } from './address';
import { listChannels } from './channels';
import { InFlight } from './in-flight';
import { listenForBridges } from './listen';
import { UnspokenText } from './unspoken-text';

type Run = Awaited<ReturnType<typeof launching>>;

const SOON = { timeout: 30_000 };
const OTHER_VOICE = { node: 'tts', addon: 'flite_tts', property: { params: { sample_rate: 8000 } } };
const outcomes = (run: Run) => run.of('turn').flatMap((turn) => (turn.phase === 'end' ? turn.outcome : []));
const notes = (run: Run) => run.of('log').flatMap(({ category, text }) => (category === 'launch' ? text : []));
const propertyOf = (root: string) => readFileSync(path.join(root, 'property.json'), 'utf8');

/** Gives a function that asks the agent, and tells at which rates the client heard the reply. */
async function caller(port: number) {
  const client = await callAgent(port);
  onTestFinished(() => void client.close());
  return async (words: string, run?: Run) => {
    const [frames, turns] = [client.rates.length, run && outcomes(run).length];
    client.say(words);
    if (run) await expect.poll(() => outcomes(run).slice(turns), SOON).toEqual(['spoken']);
    // Frames of the last reply may still be on their way to the client.
    const sent = run?.of('speaker').filter(({ action }) => action === 'play').length ?? 0;
    await expect.poll(() => client.rates.length, SOON).toBeGreaterThanOrEqual(Math.max(sent, frames + 1));
    return client.rates.at(-1);
  };
}

async function withBridge(files = {}) {
  const app = await bridgedApp(files);
  const written = propertyOf(app.root);
  const added = await patchbay(['attach', app.root, '--add', '--address', `127.0.0.1:${await freePort()}`]);
  expect(added.exitCode, added.stderr).toBe(0);
  return { ...app, written, diff: added.stdout };
}

async function startByHand(root: string, env = {}) {
  const agent = execa('python3', ['-B', PYTHON_IMITATION], { cwd: root, env, reject: false });
  onTestFinished(async () => {
    agent.kill('SIGKILL');
    await agent;
  });
  let log = '';
  agent.stdout.on('data', (text) => (log += text));
  await expect.poll(() => log, SOON).toContain('[patchbay_bridge] on_start() done');
  return { agent, channel: `pid-${agent.pid}`, log: () => log };
}

describe.skipIf(process.platform === 'win32')('the bridge', () => {
  test('a launch shows messages, swaps the voice with no restart, and survives a voice that crashes', async () => {
    const { root, port } = await bridgedApp(FRAGILE_VOICE);
    const files = () => [propertyOf(root), readdirSync(root, { recursive: true })];
    const before = files();
    const run = await launching(root);
    const agent = await run.started;
    const ask = await caller(port);

    expect(await ask('one', run)).toBe(16_000);
    expect(
      run.of('message').map(({ from, name, to, dropped }) => [from, name, to ?? dropped?.reason].join(' ')),
    ).toEqual([
      'agora_rtc pcm_frame stt',
      'stt asr_result main_control',
      'main_control chat_completion llm',
      'llm chat_completion main_control',
      'llm chat_completion main_control',
      'main_control tts_text_input tts',
      'main_control tts_text_input tts',
      'tts pcm_frame agora_rtc',
      'tts tts_audio_end no-route',
    ]);
    expect(notes(run)).toEqual([
      'The bridge sees only Python nodes.',
      expect.stringContaining('Messages of agora_rtc show only where'),
    ]);

    await agent.swap(OTHER_VOICE);
    expect(await ask('two', run)).toBe(8000);
    await agent.swapBack('tts');
    expect(await ask('three', run)).toBe(16_000);
    await agent.swap(OTHER_VOICE);
    await agent.swap({ node: 'tts', addon: 'fragile_tts' });
    expect(await ask('four', run)).toBe(16_000);
    expect(notes(run).at(-1)).toBe('fragile_tts has failed, so shop_tts takes tts back.');
    expect(agent.swaps()).toEqual([]);
    await expect(agent.swap({ node: 'agora_rtc', addon: 'flite_tts' })).rejects.toThrow('carries the call');
    await expect(agent.restartNode('llm')).rejects.toThrow('TEN cannot restart llm alone');

    await agent.stop();
    expect(run.of('log').map(({ text }) => text)).toContain('history: one two three four');
    expect(run.runStates()).toEqual(['starting', 'running', 'stopping', 'stopped']);
    expect(files()).toEqual(before);
  });

  test('stand-ins take the place of nodes inside TEN, and answer its commands', async () => {
    const { root } = await bridgedApp();
    const args = ['--on', 'app', '--keyless', '--stand-in', 'stt', '--stand-in', 'llm', '--stand-in', 'tts'];
    const { exitCode, stdout, stderr } = await patchbay(['run', root, ...args, '--say', 'Hello']);
    expect(exitCode, stderr).toBe(0);
    expect(stderr).toContain('agora_rtc is a stand-in');
    expect(stdout).toMatch(/You: Hello\nAgent: .*script/);
  });

  test('an agent that was started by hand is joined, and goes on in its own voice when Patchbay is killed', async () => {
    const { root, port, written, diff } = await withBridge();
    expect(diff).toContain('"addon": "patchbay_bridge"');
    const token = readFileSync(path.join(root, 'ten_packages/extension/patchbay_bridge/token'), 'utf8').trim();
    expect(propertyOf(root)).not.toContain(token);
    const { agent, log } = await startByHand(root);
    const ask = await caller(port);
    expect(await ask('one')).toBe(16_000);

    const command = patchbay(['attach', root, '--swap', 'tts=espeak_tts']);
    let told = '';
    for (const stream of [command.stdout, command.stderr]) stream.on('data', (text) => (told += text));
    await expect.poll(() => told, SOON).toContain('Swapped tts from shop_tts to espeak_tts');
    expect(await ask('two')).toBe(22_050);
    await expect.poll(() => told, SOON).toContain('You: two\nAgent: Yes, I am here now.');
    command.kill('SIGKILL');
    // The bridge calls again only once it has given the node back.
    const app = await loadApp(root);
    await expect
      .poll(async () => (await listChannels(app, {})).channels, SOON)
      .toMatchObject([{ channel: `pid-${agent.pid}`, graph: 'talk' }]);
    expect(await ask('three')).toBe(16_000);
    expect(log()).toContain('history: one two three');

    await patchbay(['attach', root, '--remove']);
    expect(propertyOf(root)).toBe(written);
    expect(existsSync(path.join(root, 'ten_packages/extension/patchbay_bridge'))).toBe(false);
  });

  test("leaving after a swap that was refused does not touch the agent's own voice", async () => {
    const { root, port } = await withBridge();
    const { channel, log } = await startByHand(root);
    const agent = await (await launching(root, { target: 'attached', channel })).started;
    const unset = { ...OTHER_VOICE, property: { key: '${env:NOT_SET_ANYWHERE}' } };
    await expect(agent.swap(unset)).rejects.toThrow('NOT_SET_ANYWHERE');
    await agent.stop();
    await expect.poll(async () => (await listChannels(await loadApp(root), {})).channels, SOON).toHaveLength(1);
    expect(await (await caller(port))('one')).toBe(16_000);
    await expect.poll(log, SOON).toContain('[tts] got tts_text_input');
    expect(log()).not.toContain('[tts] got tts_flush');
  });

  test('an attached run has the log of the Python nodes, and tells a crash from an orderly end', async () => {
    const { root, port } = await withBridge();
    for (const crashes of [true, false]) {
      const { agent, channel } = await startByHand(root);
      const run = await launching(root, { target: 'attached', channel });
      await run.started;
      const client = await callAgent(port);
      client.say('hello');
      await expect
        .poll(() => run.of('log'), SOON)
        .toContainEqual(expect.objectContaining({ node: 'main_control', text: 'history: hello' }));
      if (crashes) client.say('crash');
      else agent.kill();
      const last = crashes
        ? { state: 'failed', error: 'main_control crashed. Uncaught exception: no such line' }
        : { state: 'stopped' };
      await expect.poll(() => run.of('run').at(-1), SOON).toMatchObject(last);
      await agent;
      client.close();
    }
  });

  test('a channel that Patchbay starts on an agent server is swapped live', async () => {
    const { root, port } = await withBridge();
    const server = await startAgentServer(root, { worker: ['python3', '-B', PYTHON_IMITATION] });
    onTestFinished(server.close);
    const run = await launching(root, { target: 'server', serverUrl: server.url });
    const agent = await run.started;
    await agent.swap(OTHER_VOICE);
    expect(await (await caller(port))('one', run)).toBe(8000);
    await agent.stop();
    expect(server.requests.filter(({ route }) => route === '/start')).toHaveLength(1);
    expect(server.workers.size).toBe(0);
  });

  test("a binding without TEN's private names leaves the agent working, and says what is lost", async () => {
    const { root, port } = await bridgedApp();
    const run = await launching(root, { variables: { ...process.env, OTHER_BINDING: '1' } });
    const agent = await run.started;
    expect(await (await caller(port))('one')).toBe(16_000);
    expect(notes(run).join()).toContain('has no AsyncExtension._proxy_on_data');
    await expect(agent.swap(OTHER_VOICE)).rejects.toThrow(/cannot be swapped.*_proxy_on_data/);
  });

  test('neither side tells anything to one without the token', async () => {
    const { root } = await withBridge();
    await startByHand(root);
    writeFileSync(path.join(root, 'ten_packages/extension/patchbay_bridge/token'), 'another');
    const app = await loadApp(root);
    await expect
      .poll(() => listChannels(app, {}), SOON)
      .toEqual({ channels: [], notes: [expect.stringContaining('another token')] });

    const links: unknown[] = [];
    const listener = await listenForBridges({
      hosts: ['127.0.0.1'],
      port: 0,
      token: 'secret',
      onLink: (link) => links.push(link),
    });
    onTestFinished(listener.close);
    const socket = connect(listener.port, '127.0.0.1').resume();
    writeFrame(socket, { op: 'hello', version: 1, nonce: 'n' });
    writeFrame(socket, { op: 'about', proof: '0'.repeat(64), graph: 'g', channel: 'c', pid: 1, since: 1, nodes: {} });
    await once(socket, 'close');
    expect(links).toEqual([]);
  });
});

test('Patchbay listens on loopback, and elsewhere only where the bridge was told to call', () => {
  const card = (address: string) => [{ address, family: 'IPv4' }] as never;
  const cards = { lo: card('127.0.0.1'), eth0: card('192.0.2.7'), docker0: card('172.17.0.1') };
  expect(hostsToListenOn('host.docker.internal', cards)).toEqual(['127.0.0.1', '172.17.0.1']);
  expect(hostsToListenOn('192.0.2.7', cards)).toEqual(['192.0.2.7']);
  for (const host of ['localhost', '0.0.0.0', 'example.test'])
    expect(hostsToListenOn(host, cards)).toEqual(['127.0.0.1']);
});

test('a message that was seen to leave and never arrives is found, unless its way was only guessed', () => {
  const flight = new InFlight();
  const hop = (to: string) => ({ from: 'a', to, kind: 'data', name: 'x' }) as const;
  for (const to of ['arrives', 'lost']) flight.add(hop(to), {});
  flight.add(hop('guessed'), { guessed: true });
  flight.take(hop('arrives'));
  expect(flight.takeLost()).toEqual([]);
  expect(flight.takeLost(performance.now() + 60_000)).toEqual([hop('lost')]);
});

test('a voice counts as mute from its first unanswered words, however many more it is given', () => {
  const unspoken = new UnspokenText();
  const message = { type: 'message', id: 1, addon: 'a', kind: 'data', from: 'main', name: 'tts_text_input' } as const;
  for (const [to, text, at] of [
    ['hung', 'One.', 0],
    ['hung', 'Two.', 900],
    ['blank', ' ', 0],
    ['well', 'One.', 0],
  ] as const)
    unspoken.read({ ...message, to, property: { text } }, at);
  unspoken.read({ ...message, from: 'well', kind: 'audio_frame', name: 'pcm_frame' });
  expect(unspoken.olderThan(500, 1000)).toEqual(['hung']);
});
