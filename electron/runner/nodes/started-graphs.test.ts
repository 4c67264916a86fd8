import { expect, test } from 'vitest';
import { writeFiles } from '../../../test/files';
import { isAlive } from '../../../test/processes';
import { addonFiles, runApp, writeApp } from '../fixtures/test-agent';

test('an extension starts a graph twice, talks to each and stops one', async () => {
  const code = `async onStart(env) {
    const ask = async (command) => (await env.sendCmd(command))[0];
    const start = () => {
      const command = to('', ten.StartGraphCmd.Create());
      command.setGraphFromJSON('{"nodes": [{"type": "extension", "name": "guest", "addon": "echo"}]}');
      return ask(command);
    };
    const { graph_id } = props(await start());
    const askGuest = async (graphId) => {
      const command = cmd('pid');
      command.setDests([{ appUri: '', graphId, extensionName: 'guest' }]);
      return props(await ask(command));
    };
    tell(env, (await askGuest(graph_id)).pid);
    tell(env, (await askGuest(props(await start()).graph_id)).pid);
    const stop = to('', ten.StopGraphCmd.Create());
    stop.setGraphId(graph_id);
    tell(env, (await ask(stop)).getStatusCode());
    tell(env, (await askGuest(graph_id)).detail);
  }`;
  const echo = addonFiles('echo', { code: `async onCmd(env, c) { await reply(env, c, { pid: process.pid }); }` });
  const { told } = await runApp(writeFiles(echo, writeApp({ host: { code } })));
  const [first, second, ...rest] = await told('host', 4);
  expect(rest).toEqual([0, 'Graph not found.']);
  expect([first > 0, isAlive(first), isAlive(second)]).toEqual([true, false, true]);
});
