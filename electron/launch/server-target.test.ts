import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { agentServer } from './agent-server';
import { startAgentServer } from './fixtures/agent-server';
import { launching } from './fixtures/launched';
import { freePort, startsIn, tenAppFolder } from './fixtures/ten-app-folder';
import type { LaunchOptions } from './session';

async function onServer(root: string, options: Partial<LaunchOptions> = {}, served = root, workersMax = 5) {
  const server = await startAgentServer(served, { workersMax });
  onTestFinished(server.close);
  const serverTiming = { pingMs: 20, settleMs: 50 };
  return { server, ...(await launching(root, { target: 'server', serverUrl: server.url, serverTiming, ...options })) };
}

const lastVoice = (root: string) => JSON.parse(startsIn(root).at(-1)!.text).ten.predefined_graphs[0].graph.nodes.at(-1);

describe.skipIf(process.platform === 'win32')('an agent server', () => {
  test('starts a graph with overrides, lists and pings its channel, talks to it and stops it', async () => {
    const root = tenAppFolder({ port: await freePort() });
    const { server, started, runStates } = await onServer(root, { overrides: { tts: { params: { speed: 2 } } } });
    const agent = await started;
    expect(lastVoice(root).property).toEqual({ params: { voice: 'a', speed: 2 } });
    expect(await agentServer(server.url).overview()).toEqual({
      graphs: [
        { name: 'other', autoStart: true },
        { name: 'talk', autoStart: false },
      ],
      channels: [{ name: expect.stringMatching(/^patchbay-/), createdAt: 1_700_000_000 }],
    });
    const pings = () => server.requests.filter(({ route }) => route === '/ping').length;
    const before = pings();
    expect(await agent.say('Hi')).toMatchObject({ outcome: 'spoken' });
    expect(pings()).toBeGreaterThan(before);

    await agent.stop();
    expect(server.workers.size).toBe(0);
    expect(runStates()).toEqual(['starting', 'running', 'stopping', 'stopped']);
  });

  test('an error that comes as HTTP 200 is an error', async () => {
    const root = tenAppFolder();
    await expect((await onServer(root, {}, root, 0)).started).rejects.toThrow(
      /workers limit \(code 10001\).*WORKERS_MAX/,
    );
  });

  test('a worker that is dead on arrival, or dies later, fails the run', async () => {
    await expect((await onServer(tenAppFolder({ tts: { misbehave: 'quit' } }))).started).rejects.toThrow(
      'worker has ended',
    );

    const { server, started, of } = await onServer(tenAppFolder());
    await started;
    [...server.workers.values()][0].kill('SIGUSR2');
    await expect.poll(() => of('run').at(-1), { timeout: 60_000 }).toMatchObject({ state: 'failed' });
  });

  test('a server that is not there is named', async () => {
    const serverUrl = `http://127.0.0.1:${await freePort()}`;
    const { started } = await launching(tenAppFolder(), { target: 'server', serverUrl });
    await expect(started).rejects.toThrow(`Cannot reach the agent server at ${serverUrl}`);
  });

  test('without the bridge, new settings restart the channel, and another addon is refused with the file untouched', async () => {
    const root = tenAppFolder();
    const file = path.join(root, 'property.json');
    const before = readFileSync(file);
    const { server, started, of } = await onServer(root);
    const agent = await started;

    await agent.swap({ node: 'tts', addon: 'first_tts', property: { params: { voice: 'b' } } });
    expect(lastVoice(root).property).toEqual({ params: { voice: 'b' } });
    expect(of('swap').at(-1)).toMatchObject({
      phase: 'done',
      doubt: expect.stringContaining('only that the worker lives'),
    });
    await expect(agent.swap({ node: 'tts', addon: 'second_tts' })).rejects.toThrow('Add the bridge to talk');
    expect(server.workers.size).toBe(1);
    expect(readFileSync(file)).toEqual(before);
  });

  test('a node without settings is not given any, which would make the server panic', async () => {
    const { started, server } = await onServer(tenAppFolder(), { graph: 'other', overrides: { tts: { speed: 2 } } });
    await expect(started).rejects.toThrow('only a node that has settings');
    expect(server.requests).toEqual([]);
  });

  test('a slow worker is waited for, and is not called started if it then dies', async () => {
    for (const dies of [false, true]) {
      const root = tenAppFolder({ port: await freePort(), tts: { misbehave: 'slow' } });
      const { server, started, runStates } = await onServer(root);
      // These pings take far longer than the time for which a worker must live.
      await expect.poll(() => server.requests.length, { timeout: 60_000 }).toBeGreaterThan(15);
      expect(runStates()).toEqual(['starting']);
      [...server.workers.values()][0].kill(dies ? 'SIGUSR2' : 'SIGCONT');
      if (dies) await expect(started).rejects.toThrow('worker has ended');
      else expect(await (await started).say('Hi')).toMatchObject({ outcome: 'spoken' });
    }
  });
});
