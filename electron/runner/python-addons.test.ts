import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isAlive } from '../../test/processes';
import { NO_PYTHON_SETTINGS, pythonAddonFiles, writeAiBase, writePythonApp } from '../../test/python';
import { readFrames, writeFrame } from '../hosts/frames';
import { pythonLaunch } from '../hosts/python/launch';
import { loadApp } from '../workspace/load';
import { type SoloMessage, startSoloNode } from './solo-node';

const variables = { ...process.env, ...NO_PYTHON_SETTINGS };

async function start(addon: Parameters<typeof pythonAddonFiles>[1], { property = {}, env = {} } = {}) {
  const root = writePythonApp(pythonAddonFiles('probe', addon));
  const seen = { messages: [] as SoloMessage[], logs: [] as string[], crashes: [] as any[] };
  const node = await startSoloNode({
    app: await loadApp(root),
    addon: 'probe',
    property,
    variables: { ...variables, ...env },
    onMessage: (message) => seen.messages.push(message),
    onLog: ({ text }) => seen.logs.push(text),
    onCrash: (failure) => seen.crashes.push(failure),
  });
  onTestFinished(node.stop);
  return { root, node, ...seen };
}

test('an extension reads its settings, streams results, prints freely and leaves the app as it was', async () => {
  const body = `
    async def on_start(self, ten_env):
        print("printed 你好")
        os.write(1, b"written by a library\\n")
        result, _ = await ten_env.send_cmd(Cmd.create("tool_register"))
        ten_env.log_info(f"registered: {result.get_status_code().name}")

    async def on_cmd(self, ten_env, cmd):
        await ten_env.set_property_string("params.added", os.getcwd())
        for final in (False, True):
            result = CmdResult.create(StatusCode.OK, cmd)
            result.set_final(final)
            result.set_property_from_json(None, (await ten_env.get_property_to_json("params"))[0])
            await ten_env.return_result(result)

    async def on_deinit(self, ten_env):
        ten_env.log_warn("closing", fields={"turns": 1})`;
  const files = { 'property.json': { params: { voice: 'a', key: '${env:PROBE_KEY}' } } };
  const { root, node, logs } = await start(
    { head: 'import os', body, files },
    { property: { params: { voice: 'b' } }, env: { PROBE_KEY: 'k' } },
  );
  const finals: boolean[] = [];
  const result = await node.command('ask', {}, ({ final }) => finals.push(final));
  expect(result.property).toEqual({ voice: 'b', key: 'k', added: root });
  expect(finals).toEqual([false, true]);
  await node.stop();
  expect(logs).toEqual(
    expect.arrayContaining(['printed 你好', 'written by a library', 'registered: OK', "closing {'turns': 1}"]),
  );
  expect(readdirSync(root, { recursive: true }).filter((file) => file.includes('__pycache__'))).toEqual([]);
});

test('audio comes back in order and byte for byte', async () => {
  const body = `
    async def on_audio_frame(self, ten_env, frame):
        view = frame.lock_buf()
        view[0] = 255 - view[0]
        frame.unlock_buf(view)
        frame.set_property_buf("extra", b"after the samples")
        await ten_env.send_audio_frame(frame)`;
  const { node, messages } = await start({ body });
  const frames = Array.from({ length: 200 }, (_, index) => Buffer.alloc(index === 7 ? 2_000_000 : 320, index));
  for (const pcm of frames) node.sendAudio({ sampleRate: 24_000, channels: 1, bytesPerSample: 2, pcm });
  await expect.poll(() => messages.length, { timeout: 60_000 }).toBe(frames.length);
  const expected = frames.map((pcm, index) => Buffer.from(pcm).fill(255 - index, 0, 1));
  expect(
    messages.filter(({ audio }, index) => audio?.sampleRate !== 24_000 || !expected[index]!.equals(audio.pcm)),
  ).toEqual([]);
});

test('an uncaught exception comes with its traceback, and names a base that is too old', async () => {
  const { node, crashes } = await start(
    {
      head: 'from ten_ai_base.voice import AsyncVoiceExtension',
      parent: 'AsyncVoiceExtension',
      body: '    async def on_data(self, ten_env, data):\n        await self.on_connected()',
    },
    { env: { PATCHBAY_TEN_AI_BASE: writeAiBase('0.7.1') } },
  );
  node.send('go', {});
  await expect.poll(() => crashes, { timeout: 60_000 }).toHaveLength(1);
  expect(crashes[0].message).toMatch(/AttributeError: .*on_connected.* too old/);
  expect(crashes[0].traceback).toContain('extension.py", line 6, in on_data');
});

test.each([
  [{ head: 'import vendor_sdk_7' }, /No module named 'vendor_sdk_7'.*requirements\.txt/],
  [{ head: 'from ten import Cmd' }, /older TEN/],
  [{ files: { 'addon.py': '' } }, /No code registers the addon probe/],
  [{ head: 'import ten_ai_base' }, /probe needs ten_ai_base/],
])('an addon that cannot load says why: %j', async (addon, message) => {
  await expect(start(addon)).rejects.toThrow(message);
});

test('an addon whose __init__.py is empty runs, with a warning that TEN would not find it', async () => {
  const { logs } = await start({ files: { '__init__.py': '' } });
  expect(logs).toContainEqual(expect.stringContaining('does not import its addon.py'));
});

test.runIf(process.platform !== 'win32')('a blocked host and its child end when the runner is gone', async () => {
  const body = `
    async def on_configure(self, ten_env):
        ten_env.log_info(str(subprocess.Popen(["sleep", "300"]).pid))
        time.sleep(300)`;
  const root = writePythonApp(pythonAddonFiles('probe', { head: 'import subprocess, time', body }));
  const app = await loadApp(root);
  const { command, args, env } = await pythonLaunch(app, app.addons.get('probe')!, variables);
  const host = spawn(command, args, { env });
  const addonDir = path.join(root, 'ten_packages/extension/probe');
  writeFrame(host.stdin, { op: 'create', node: 'n', addon: 'probe', addonDir, appDir: root, graphId: 'g' });
  const child = await new Promise<number>((resolve) =>
    readFrames(host.stdout, (frame: any) =>
      frame.op === 'log' ? resolve(Number(frame.text)) : writeFrame(host.stdin, { op: 'stage', stage: 'configure' }),
    ),
  );
  expect(isAlive(child)).toBe(true);
  host.stdin.destroy();
  await once(host, 'exit');
  await expect.poll(() => isAlive(child), { timeout: 60_000 }).toBe(false);
});
