import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { patchbay } from '../../test/files';
import { isAlive } from '../../test/processes';
import { startGroup } from '../platform/process-group';
import { runApp, writeApp } from '../runner/fixtures/test-agent';

const detach = (options = '') =>
  `require('node:child_process').spawn('/bin/sleep', ['120'], { detached: true, stdio: 'ignore', ${options} }).pid`;

async function expectToEnd(pids: number[]) {
  onTestFinished(() => {
    for (const pid of pids.filter(isAlive)) process.kill(pid, 'SIGKILL');
  });
  await expect.poll(() => pids.filter(isAlive), { timeout: 30_000 }).toEqual([]);
}

describe.skipIf(process.platform === 'win32')('a child in a session of its own ends', () => {
  test('with the run, even if it has another environment', async () => {
    const code = `async onStart(env) { tell(env, [${detach()}, ${detach('env: {}')}]); }`;
    const { agent, told } = await runApp(writeApp({ parent: { code } }));
    const [pids] = await told('parent');
    expect(pids.map(isAlive)).toEqual([true, true]);
    await agent.stop();
    await expectToEnd(pids);
  });

  test('when Patchbay is killed', async () => {
    const code = `async onStart() {
      require('node:fs').writeFileSync('pid', String(${detach()}));
      process.kill(process.ppid, 'SIGKILL');
    }`;
    const app = writeApp({ parent: { code } });
    expect((await patchbay(['run', app])).signal).toBe('SIGKILL');
    await expectToEnd([Number(readFileSync(path.join(app, 'pid'), 'utf8'))]);
  });

  test('with the script that started it', async () => {
    const pids: number[] = [];
    await startGroup([process.execPath, '-e', `console.log(String(${detach()})); process.exit()`], {
      cwd: '.',
      env: process.env,
      onLine: (line) => pids.push(Number(line)),
    }).ended;
    expect(pids).toHaveLength(1);
    await expectToEnd(pids);
  });
});

test('a flood of output is cut short with a notice, and the node runs on', async () => {
  const code = `async onStart() {
    await new Promise((done) => process.stdout.write('x'.repeat(5e6) + '\\n'.repeat(1e6), done));
  }`;
  const { seen, until } = await runApp(writeApp({ loud: { code } }));
  await until({ type: 'node', name: 'loud', state: 'running' });
  await until({ type: 'log', text: 'This node prints more than Patchbay keeps, so some of its lines are left out.' });
  expect(Math.max(...seen({ type: 'log' }).map(({ text }) => text.length))).toBeLessThan(300_000);
  expect(seen({ type: 'log' }).length).toBeLessThan(100_000);
});

test.skipIf(!existsSync('/dev/full')).each(['--trace', '--wav'])(
  '%s on a full disk ends with its cause',
  async (flag) => {
    const app = writeApp({ talker: { code: `async onStart(env) { await env.sendData(data('note')); }` } });
    const { exitCode, stderr } = await patchbay(['run', app, flag, '/dev/full']);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('/dev/full cannot be written: the disk is full')]);
    expect(stderr).not.toContain('    at ');
  },
);

test('no refusal or crash prints an escape code from a name', async () => {
  const name = 'a\u001b[2J\u009b31m';
  const app = writeApp({
    [name]: { addon: 'crasher' },
    crasher: { code: `onStart() { throw new Error('\\x1b[2J'); }` },
  });
  for (const words of [
    ['edit', app, '--graph', 'main', 'remove', name.slice(0, -1)],
    ['run', app],
  ]) {
    const { stdout, stderr } = await patchbay(words);
    expect(stdout + stderr).toContain('[2J');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});
