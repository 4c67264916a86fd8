import { readdirSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { toolsPython } from '../../../build/python-tools';
import { patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { pythonAddonFiles, writePythonApp } from '../../../test/python';

const GREETER = `
    async def on_cmd(self, ten_env, cmd):
        result = CmdResult.create(StatusCode.OK, cmd)
        result.set_property_string("text", fetch())
        await ten_env.return_result(result)`;

const PATCHED = `
import pytest
from unittest.mock import patch
from ten_runtime import AsyncExtensionTester, Cmd

class Tester(AsyncExtensionTester):
    async def on_start(self, ten_env):
        result, _ = await ten_env.send_cmd(Cmd.create("hello"))
        self.text, _ = result.get_property_string("text")
        ten_env.stop_test()

@pytest.mark.parametrize("package", ["greeter", "ten_packages.extension.greeter"])
def test_patch(package):
    with patch(f"{package}.extension.fetch", return_value="patched"):
        tester = Tester()
        tester.set_test_mode_single("greeter")
        assert tester.run() is None
    assert tester.text == "patched"
`;

const OLDER_FORM = `
from pathlib import Path
from ten import Cmd, ExtensionTester

class Tester(ExtensionTester):
    def on_start(self, ten_env):
        ten_env.send_cmd(Cmd.create("hello"), lambda ten_env, result: self.check(ten_env, result))
        ten_env.on_start_done()

    def check(self, ten_env, result):
        self.text, _ = result.get_property_string("text")
        ten_env.stop_test()

def test_basic():
    tester = Tester()
    tester.add_addon_base_dir(str(Path(__file__).resolve().parent.parent))
    tester.set_test_mode_single("greeter")
    tester.run()
    assert tester.text == "real"
`;

let env: Record<string, string>;
beforeAll(async () => {
  env = { PATCHBAY_PYTHON: await toolsPython() };
});

function greeter(files: Record<string, string>) {
  const app = writePythonApp(pythonAddonFiles('greeter', { head: 'def fetch(): return "real"', body: GREETER, files }));
  return path.join(app, 'ten_packages/extension/greeter');
}

test('a patch reaches the extension under either of its names, and nothing is written', async () => {
  const folder = greeter({ 'tests/__init__.py': '', 'tests/test_patch.py': PATCHED });
  const before = readdirSync(folder, { recursive: true });
  expect(await patchbay(['test', folder], { env })).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('2 passed'),
  });
  expect(readdirSync(folder, { recursive: true })).toEqual(before);
});

test('a test in the older form runs', async () => {
  const run = await patchbay(['test', greeter({ 'tests/test_basic.py': OLDER_FORM })], { env });
  expect(run).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('1 passed') });
});

test('a failure gives exit 1 and shows no key, and pytest takes arguments', async () => {
  const failing = 'import os\ndef test_bad():\n    assert not os.environ["VENDOR_API_KEY"]\ndef test_good(): pass';
  const folder = greeter({ 'tests/test_key.py': failing, '.env': 'VENDOR_API_KEY=sk-3f9a77c1d2' });
  const { exitCode, stdout } = await patchbay(['test', folder], { env });
  expect([exitCode, stdout]).toEqual([1, expect.stringContaining('1 failed, 1 passed')]);
  expect(stdout).not.toContain('sk-3f9a77c1d2');
  expect((await patchbay(['test', folder, '--', '-k', 'good'], { env })).exitCode).toBe(0);
});

test.each([
  [() => scratchFolder(), 'has no manifest.json'],
  [() => writeFiles({ 'manifest.json': '{"type": ' }), 'is not JSON'],
  [() => writePythonApp({}), "is not an extension's manifest"],
  [() => greeter({}), 'has no pytest suite'],
])('a folder that cannot be tested gives exit 2 (%#)', async (folder, message) => {
  expect(await patchbay(['test', folder()], { env })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(message),
  });
});
