import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeFiles } from '../../../test/files';
import { isAlive } from '../../../test/processes';
import { runApp, writeApp } from '../fixtures/test-agent';

const typed = (properties: object, required?: string[]) => ({ properties, required });

test('commands follow connections and names, stream their results, and keep to the result policies', async () => {
  const responder = `async onCmd(env, c) {
    const me = await env.getPropertyString('me');
    if (c.getName() === 'ignored') return;
    if (c.getName() === 'count') await reply(env, c, { n: 1 }, 0, false);
    if (c.getName() === 'vote' && me[0] === 'a') return;
    if (c.getName() === 'both' && me[0] === 'a') await env.sendCmd(to('b', cmd('first')));
    await reply(env, c, { by: me[0], from: c.getSource().extensionName }, c.getName() === 'vote' ? 1 : 0);
  }`;
  const { told, seen } = await runApp(
    writeApp(
      {
        asker: {
          code: `async onStart(env) {
            const show = ([r, e]) => r ? [r.getStatusCode(), props(r), r.isFinal(), r.isCompleted()] : e.errorCode;
            const out = { stream: [] };
            for await (const each of env.sendCmdEx(cmd('count'))) out.stream.push(show(each));
            out.both = show(await env.sendCmd(cmd('both')));
            out.vote = show(await env.sendCmd(cmd('vote')));
            out.named = show(await env.sendCmd(to('b', cmd('both'))));
            out.unwired = show(await env.sendCmd(cmd('nowhere')));
            out.absent = show(await env.sendCmd(to('ghost', cmd('both'))));
            out.data = [await env.sendData(data('x')) ?? null, (await env.sendData(data('x'), { waitForResult: true })).errorCode];
            tell(env, out);
          }`,
        },
        impatient: {
          property: { ten: { path_timeout: 1000 } },
          code: `async onStart(env) { tell(env, props((await env.sendCmd(to('a', cmd('ignored'))))[0])); }`,
        },
        a: { code: responder, property: { me: 'a' } },
        b: { code: responder, property: { me: 'b' } },
      },
      ['asker cmd count a,b', 'asker cmd both a,b', 'asker cmd vote a,b'],
    ),
  );
  const [out] = await told('asker');
  expect(out.stream.map((result: any[]) => result[3])).toEqual([false, false, false, true]);
  expect(out.stream.filter((result: any[]) => result[2])).toHaveLength(2);
  expect(out).toMatchObject({
    both: [0, { by: 'b', from: 'asker' }, true, true],
    vote: [1, { by: 'b' }, true, true],
    named: [0, { by: 'b' }, true, true],
    unwired: 7,
    absent: [1, { detail: 'Failed to find destination.' }, true, true],
    data: [null, 7],
  });
  expect(await told('impatient')).toEqual([{ detail: 'Path timeout.' }]);
  expect(seen({ to: 'ghost' })[0].dropped.reason).toBe('no-such-node');
  expect(seen({ name: 'nowhere' })[0].dropped.reason).toBe('no-route');
});

test('a message passes the sender schema, the conversion and the receiver schema, in that order', async () => {
  const rules = [
    { path: 'ten.name', conversion_mode: 'fixed_value', value: 'renamed' },
    { path: 'inner.level', conversion_mode: 'from_original', original_path: 'n' },
    { path: 'blob', conversion_mode: 'from_original', original_path: 'bytes' },
    { path: 'big', conversion_mode: 'from_original', original_path: 'id' },
  ];
  const result = {
    type: 'per_property',
    rules: [{ path: 'echo', conversion_mode: 'from_original', original_path: 'got' }],
  };
  const { told, seen } = await runApp(
    writeApp(
      {
        sender: {
          api: { data_out: [{ name: 'strict', property: typed({ n: { type: 'int8' } }) }] },
          code: `async onStart(env) {
            const refused = await env.sendData(to('receiver', data('strict', { n: 300 })), { waitForResult: true });
            const [misfit] = await env.sendCmd(to('receiver', cmd('renamed', {})));
            const c = cmd('ask', { n: 2, id: 3, extra: true });
            c.setPropertyBuf('bytes', new Uint8Array([7, 8]).buffer);
            const [converted] = await env.sendCmd(c);
            const exact = cmd('ask');
            exact.setPropertyFromJson('', '{"n": 1, "id": 9007199254740993}');
            exact.setPropertyBuf('bytes', new Uint8Array([9]).buffer);
            await env.sendCmd(exact);
            tell(env, [refused.errorMessage, misfit.getStatusCode(), props(misfit).detail, props(converted)]);
          }`,
        },
        receiver: {
          api: {
            cmd_in: [
              {
                name: 'renamed',
                property: typed(
                  { inner: { type: 'object', ...typed({ level: { type: 'float64' } }) }, blob: { type: 'buf' } },
                  ['inner'],
                ),
              },
            ],
          },
          code: `async onCmd(env, c) {
            tell(env, [c.getName(), c.getPropertyToJson('')[0].replace(/\\s/g, ''), [...new Uint8Array(c.getPropertyBuf('blob')[0])]]);
            await reply(env, c, { got: 'it' });
          }`,
        },
      },
      [
        {
          extension: 'sender',
          cmd: [
            { name: 'ask', dest: [{ extension: 'receiver', msg_conversion: { type: 'per_property', rules, result } }] },
          ],
        },
      ],
    ),
  );
  expect((await told('sender'))[0]).toEqual([
    expect.stringContaining('out of range for int8'),
    1,
    expect.stringContaining('inner is required'),
    { got: 'it', echo: 'it' },
  ]);
  expect(seen({ name: 'ask' }).map(({ converted }) => converted?.property.blob)).toContain('<2 bytes: 07 08>');
  expect(await told('receiver', 2)).toEqual([
    ['renamed', '{"inner":{"level":2.0},"blob":null,"big":3}', [7, 8]],
    ['renamed', '{"inner":{"level":1.0},"blob":null,"big":9007199254740993}', [9]],
  ]);
  expect(seen({ name: 'strict' })[0].dropped.reason).toBe('schema');
});

test('a node gets its merged settings, and messages that came early before it starts', async () => {
  const folder = writeApp({
    early: {
      code: `async onInit(env) { await env.sendData(to('late', data('hello'))); await env.sendCmd(to('late', cmd('ten:trigger_life_cycle', { stage: 'start' }))); }`,
    },
    late: {
      property: { params: { key: '${env:KEY}', list: [3] }, ten: { manual_trigger_life_cycle: [{ stage: 'start' }] } },
      api: { property: typed({ count: { type: 'int32' } }) },
      code: `steps = [];
        async onInit(env) { this.steps.push('init'); }
        async onData(env, d) { this.steps.push(d.getName()); }
        async onStart(env) {
          const refused = await env.setPropertyString('count', 'many');
          await env.setPropertyNumber('made.list[0].n', 4);
          tell(env, [this.steps, (await env.getPropertyToJson('params'))[0].replace(/\\s/g, ''), refused?.errorCode, await env.getPropertyNumber('made.list[0].n'), (await env.getPropertyString('params.speed'))[1].errorCode]);
        }
        async onStop(env) { tell(env, 'stop'); }
        async onDeinit(env) { tell(env, 'deinit'); }`,
    },
    unset: { defaults: { key: '${env:NOT_SET}' } },
    misfit: { api: { property: typed({ count: { type: 'int32' } }) }, property: { count: '3' } },
    missing: { addon: 'not_installed' },
    unparsable: { code: 'async onStart( {' },
  });
  writeFiles(
    {
      'ten_packages/extension/late/property.json':
        '{"params": {"speed": 1.0, "list": [1, 2], "or": "${env:NOT_SET|x}"}}',
    },
    folder,
  );
  const before = readdirSync(folder, { recursive: true });
  const { agent, told, seen } = await runApp(folder, { variables: { ...process.env, KEY: 'k' } });
  await told('late');
  await agent.stop();

  expect(await told('late')).toEqual([
    [['init', 'hello'], '{"speed":1.0,"list":[3],"or":"x","key":"k"}', 1, [4, null], 4],
    'stop',
    'deinit',
  ]);
  const failure = (name: string) => seen({ type: 'node', name, state: 'failed' })[0].error;
  expect(failure('unset').unsetVariable).toBe('NOT_SET');
  expect(failure('misfit').message).toContain('count must be a number');
  expect(failure('missing').message).toContain('not_installed is not in this app');
  expect(failure('unparsable').message).toMatch(/index\.ts:\d+:\d+: /);
  expect(readdirSync(folder, { recursive: true })).toEqual(before);
});

test('a crashed node shows its traceback and restarts, while the others keep running', async () => {
  const { agent, told, until, seen } = await runApp(
    writeApp({
      steady: { code: `async onData(env) { tell(env, props((await env.sendCmd(to('fragile', cmd('break'))))[0])); }` },
      fragile: {
        code: `async onStart(env) {
            const child = require('node:child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'ignore' });
            tell(env, [process.pid, child.pid]);
          }
          async onCmd() { throw new Error('Out of tape'); }`,
      },
    }),
  );
  await agent.send({ to: 'steady', kind: 'data', name: 'go', property: {} });
  const [{ error }] = await until({ name: 'fragile', state: 'failed' });
  expect(error.message).toBe('Out of tape');
  expect(error.traceback).toMatch(/fragile[\\/]src[\\/]index\.ts:\d+.*TEN would end the app here\.$/s);
  expect(await told('steady')).toEqual([{ detail: 'fragile has failed.' }]);

  await agent.restartNode('fragile');
  const pids = await told('fragile', 2);
  process.kill(pids[1][0], 'SIGKILL');
  expect((await until({ name: 'fragile', state: 'failed' }, 2))[1].error.message).toMatch(/^Its process /);
  expect(seen({ type: 'node', name: 'steady' }).at(-1).state).toBe('running');
  await agent.stop();
  await expect.poll(() => pids.flat().filter(isAlive)).toEqual([]);
});

test('a controller that is restarted learns of the tools again', async () => {
  const tool = {
    code: `async onStart(env) { await env.sendCmd(cmd('tool_register', { tool: { name: 'weather' } })); }`,
  };
  const control = {
    code: `async onCmd(env, c) { tell(env, [props(c).tool.name, c.getSource().extensionName]); await reply(env, c); }`,
  };
  const { agent, told } = await runApp(writeApp({ tool, control }, ['tool cmd tool_register control']));
  await agent.restartNode('control');
  expect(await told('control', 2)).toEqual([
    ['weather', 'tool'],
    ['weather', 'tool'],
  ]);
});
