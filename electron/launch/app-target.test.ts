import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { patchbay, writeFiles } from '../../test/files';
import { isAlive } from '../../test/processes';
import { SPEECH_FILE } from '../../test/speech';
import { launching } from './fixtures/launched';
import { freePort, startsIn, tenAppFolder } from './fixtures/ten-app-folder';

const living = (root: string) => startsIn(root).flatMap(({ pids }) => pids.filter(isAlive));
const propertyOf = (root: string) => readFileSync(path.join(root, 'property.json'), 'utf8');

describe.skipIf(process.platform === 'win32')("launching on TEN's runtime", () => {
  test('starts only the chosen graph, with .env and overrides, and Stop ends the whole group', async () => {
    const root = tenAppFolder({
      tts: { key: '${env:SHOP_KEY}' },
      files: { '.env': 'export SHOP_KEY="from-env-file"\n' },
    });
    const before = propertyOf(root);
    const run = await launching(root, { overrides: { tts: { speed: 2 } } });
    const agent = await run.started;

    const [start] = startsIn(root);
    expect(start.graphs).toEqual(['talk']);
    expect(JSON.parse(start.text).ten.predefined_graphs[1].graph.nodes[0].property).toEqual({
      key: '${env:SHOP_KEY}',
      speed: 2,
    });
    expect(run.of('log')).toContainEqual(
      expect.objectContaining({ node: 'tts', category: 'key_point', text: 'api key from-env-file' }),
    );
    expect(living(root)).toHaveLength(2);

    await agent.stop();
    expect(run.runStates()).toEqual(['starting', 'running', 'stopping', 'stopped']);
    expect(run.nodeStates('tts')).toEqual(['starting', 'running', 'stopped']);
    expect(living(root)).toEqual([]);
    expect(existsSync(start.file)).toBe(false);
    expect(propertyOf(root)).toBe(before);
  });

  test('reads JSON logs, and adds a console handler only where readiness would not show', async () => {
    const handler = (level: string) => ({
      matchers: [{ level }],
      formatter: { type: 'json' },
      emitter: { type: 'console', config: { stream: 'stdout' } },
    });
    for (const [level, handlers] of [
      ['info', 1],
      ['error', 2],
    ] as const) {
      const root = tenAppFolder({ log: { handlers: [handler(level)] } });
      const run = await launching(root);
      await run.started;
      expect(run.nodeStates('tts')).toEqual(['starting', 'running']);
      expect(JSON.parse(startsIn(root)[0].text).ten.log.handlers).toHaveLength(handlers);
    }
  });

  test('an imported graph is launched with its changes, and keeps the spelling of its numbers', async () => {
    const graphs = [{ name: 'talk', graph: { import_uri: 'graphs/talk.json' } }];
    const root = tenAppFolder({
      files: {
        'property.json': { ten: { predefined_graphs: graphs } },
        'graphs/talk.json':
          '{"nodes": [{"type": "extension", "name": "tts", "addon": "first_tts", "property": {"pitch": 1.0}}]}',
      },
    });
    await (await launching(root, { overrides: { tts: { speed: 2 } } })).started;
    expect(startsIn(root)[0].text).toMatch(/"pitch": 1\.0,\s*"speed": 2/);
    expect(readFileSync(path.join(root, 'graphs/talk.json'), 'utf8')).not.toContain('speed');
  });

  test('an import from above the app is still found from the folder of the run', async () => {
    const nodes = [{ type: 'extension', name: 'tts', addon: 'first_tts' }];
    const outside = path.join(writeFiles({ 'shared.json': { nodes } }), 'shared.json');
    const root = tenAppFolder({ takesProperty: false });
    const graphs = [
      { name: 'talk', graph: { nodes } },
      { name: 'far', graph: { import_uri: path.relative(root, outside) } },
    ];
    writeFiles({ 'property.json': { ten: { predefined_graphs: graphs } } }, root);
    await (await launching(root)).started;
    expect(JSON.parse(startsIn(root)[0].text).ten.predefined_graphs[1].graph.import_uri).toBe(`file://${outside}`);
  });

  test('names an unset variable beforehand, and blames its node', async () => {
    const run = await launching(tenAppFolder({ tts: { key: '${env:SHOP_UNSET}' } }));
    await expect(run.started).rejects.toThrow('The variable SHOP_UNSET is not set');
    expect(run.of('log')[0]).toMatchObject({ level: 'warn', text: 'tts needs SHOP_UNSET, which is not set.' });
    expect(run.of('node').at(-1)).toMatchObject({
      name: 'tts',
      state: 'failed',
      error: { unsetVariable: 'SHOP_UNSET' },
    });
    expect(run.runStates()).toEqual(['starting', 'failed']);
  });

  test.each([
    ['quit', /exited with code 127 before the graph was ready.*bin\/main: no such file/],
    ['hang', /no "on_start\(\) done" from tts/],
  ])('an app that does not come up (%s) says why, and leaves nothing', async (misbehave, reason) => {
    const root = tenAppFolder({ tts: { misbehave } });
    const run = await launching(root, misbehave === 'hang' ? { startLimitMs: 300 } : {});
    await expect(run.started).rejects.toThrow(reason);
    expect(living(root)).toEqual([]);
  });

  test('a start can be called off', async () => {
    const root = tenAppFolder({ tts: { misbehave: 'hang' } });
    const abort = new AbortController();
    const run = await launching(root, { signal: abort.signal });
    await expect.poll(() => living(root), { timeout: 60_000 }).toHaveLength(2);
    abort.abort();
    await expect(run.started).rejects.toThrow('called off');
    expect(run.runStates()).toEqual(['starting', 'stopped']);
    expect(living(root)).toEqual([]);
  });

  test('a crash fails the run, and an orderly exit only ends it', async () => {
    for (const [signal, last] of [
      [
        'SIGUSR2',
        { state: 'failed', error: 'The chain stopped at tts, which crashed: ZeroDivisionError: division by zero.' },
      ],
      ['SIGTERM', { state: 'stopped' }],
    ] as const) {
      const root = tenAppFolder();
      const run = await launching(root);
      await run.started;
      process.kill(startsIn(root)[0].pids[0], signal);
      await expect.poll(() => run.of('run').at(-1), { timeout: 60_000 }).toMatchObject(last);
      expect(run.of('log').some(({ node, text }) => node === 'tts' && text.includes('Traceback'))).toBe(
        signal === 'SIGUSR2',
      );
      expect(living(root)).toEqual([]);
    }
  });

  test('an app that ignores the signal is killed', async () => {
    const root = tenAppFolder({ tts: { misbehave: 'ignore-signals' } });
    const run = await launching(root);
    await (await run.started).stop();
    expect(run.of('log').at(-1)?.text).toContain('SIGKILL');
    expect(living(root)).toEqual([]);
  });

  test('an app with no log that takes no --property still starts the chosen graph, and is known to be up', async () => {
    const root = tenAppFolder({ takesProperty: false });
    const before = propertyOf(root);
    const agent = await (await launching(root)).started;
    expect(startsIn(root).map(({ graphs }) => graphs)).toEqual([['talk']]);
    expect(propertyOf(root)).toBe(before);
    await expect(agent.say('Hello')).rejects.toThrow('only through a websocket_server');
  });

  test('a swap restarts the agent, and one that does not come up is rolled back', async () => {
    const root = tenAppFolder({ port: await freePort() });
    const run = await launching(root);
    const agent = await run.started;
    const lastReply = () => run.of('transcript').at(-1)?.text;

    await agent.swap({ node: 'tts', addon: 'second_tts' });
    expect(startsIn(root)[1].text).not.toContain('"voice"');
    await expect(agent.swap({ node: 'tts', addon: 'absent_tts' })).rejects.toThrow(
      /absent_tts is not installed.*previous graph runs again/,
    );
    expect(agent.swaps()).toMatchObject([{ node: 'tts', addon: 'second_tts', original: 'first_tts' }]);
    expect(await agent.say('Hi')).toMatchObject({ turn: 1, outcome: 'spoken' });
    expect(lastReply()).toBe('This is second_tts.');
    expect(run.of('speaker').at(-1)).toMatchObject({ addon: 'second_tts', audio: { sampleRate: 24_000 } });

    await agent.revert('tts');
    expect(agent.swaps()).toEqual([]);
    expect(startsIn(root).at(-1)?.text).toBe(startsIn(root)[0].text);
    expect(run.runStates()).toEqual(['starting', 'running']);
    expect(living(root)).toHaveLength(2);
  });

  test('`patchbay run --on app` talks to it, and writes no key', async () => {
    const root = tenAppFolder({ port: await freePort(), tts: { key: '${env:SHOP_KEY}' } });
    const [wav, trace] = ['out.wav', 'out.jsonl'].map((name) => path.join(root, name));
    const args = ['run', root, '--graph', 'talk', '--on', 'app', '--say', 'Hi', '--wav', wav, '--trace', trace];
    const { exitCode, stdout, stderr } = await patchbay(args, { env: { SHOP_KEY: 'planted-key-12345' } });
    expect(exitCode, stderr).toBe(0);
    expect(stdout).toContain('This is first_tts.');
    expect(readFileSync(wav)).toHaveLength(44 + 2 * Math.floor(readFileSync(SPEECH_FILE).length * 0.75));
    expect(stdout + stderr + readFileSync(trace, 'utf8')).not.toContain('planted-key-12345');
    expect(living(root)).toEqual([]);
  });

  test('nothing outlives a Patchbay that is killed', async () => {
    const root = tenAppFolder({ tts: { misbehave: 'hang' } });
    const command = patchbay(['run', root, '--graph', 'talk', '--on', 'app']);
    await expect.poll(() => living(root), { timeout: 60_000 }).toHaveLength(2);
    command.kill('SIGKILL');
    await expect.poll(() => living(root), { timeout: 60_000 }).toEqual([]);
  });
});
