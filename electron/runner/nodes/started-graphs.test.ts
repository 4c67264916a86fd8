import { expect, test } from 'vitest';
import { writeFiles } from '../../../test/files';
import { isAlive } from '../../../test/processes';
import { addonFiles, runApp, writeApp } from '../fixtures/test-agent';

test('an extension starts a graph, talks to it and stops it', async () => {
  const code = `async onStart(env) {
    const ask = async (command) => (await env.sendCmd(command))[0];
    const start = () => {
      const command = to('', ten.StartGraphCmd.Create());
      command.setGraphFromJSON('{"nodes": [{"type": "extension", "name": "guest", "addon": "echo"}]}');
      return ask(command);
    };
    const { graph_id } = props(await start());
    tell(env, props(await ask(to('guest', cmd('pid')))).pid);
    tell(env, props(await start()).detail);
    const stop = to('', ten.StopGraphCmd.Create());
    stop.setGraphId(graph_id);
    tell(env, (await ask(stop)).getStatusCode());
    tell(env, props(await ask(to('guest', cmd('pid')))).detail);
  }`;
  const echo = addonFiles('echo', { code: `async onCmd(env, c) { await reply(env, c, { pid: process.pid }); }` });
  const { told } = await runApp(writeFiles(echo, writeApp({ host: { code } })));
  const [pid, ...rest] = await told('host', 4);
  expect(rest).toEqual(['A node named guest is already running.', 0, 'Failed to find destination.']);
  expect([pid > 0, isAlive(pid)]).toEqual([true, false]);
});
