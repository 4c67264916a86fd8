import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { execaSync } from 'execa';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { scratchFolder, writeFiles } from '../../test/files';
import {
  localPackageIndex,
  NO_PYTHON_SETTINGS,
  pythonAddonFiles,
  writeAiBase,
  writePythonApp,
} from '../../test/python';
import { AI_BASE_REPOSITORY, cloneAiBase, useAiBase } from '../hosts/python/ai-base';
import { findPython, venvPython } from '../hosts/python/interpreter';
import { pythonLaunch } from '../hosts/python/launch';
import { addonRequirementsOf, packageNames, requirementsOf } from '../hosts/python/requirements';
import { loadApp } from '../workspace/load';
import { lacksOf } from './lacks';
import { preparePackages } from './prepare';
import { prepareRun } from './prepare-run';

const variables = NO_PYTHON_SETTINGS;
const quiet = { onLine() {} };
const stubAll = (values: Record<string, string>) =>
  Object.entries(values).map(([name, value]) => vi.stubEnv(name, value));
const voice = pythonAddonFiles('voice', {
  head: 'from ten_ai_base.voice import (\n  AsyncVoiceExtension,  # the base\n)',
  parent: 'AsyncVoiceExtension',
  body: `
    """Unlike self.in_a_docstring()."""
    async def on_start(self, ten_env):
        self.callback = print
        self.callback(await self.on_connected(), await super().on_start(ten_env))`,
});

beforeEach(() => void vi.stubEnv('PATCHBAY_HOME', scratchFolder()));
afterEach(() => void vi.unstubAllEnvs());

test('ten_ai_base is asked for, found too old, and then accepted', async () => {
  const app = await loadApp(writePythonApp(voice));
  const lacks = (more = {}) => lacksOf(app, 'voice', {}, { ...variables, ...more });
  expect(await lacks()).toMatchObject([{ what: 'ten-ai-base', fixedByVariable: false }]);
  expect(() => useAiBase(scratchFolder())).toThrow(/is not ten_ai_base/);

  const old = writeAiBase('0.7.1');
  useAiBase(path.join(old, 'interface/ten_ai_base'));
  expect((await lacks())[0]?.message).toMatch(/^ten_ai_base 0\.7\.1 is too old for voice, which uses on_connected\. /);
  useAiBase(writeAiBase('0.7.2', ['on_connected']));
  expect(await lacks()).toEqual([]);
  expect(await lacks({ PATCHBAY_TEN_AI_BASE: old })).toMatchObject([
    { what: 'newer-ten-ai-base', fixedByVariable: true },
  ]);
});

test('ten_ai_base is cloned, and a failed clone keeps the one before', async () => {
  const origin = writeAiBase('0.7.2', ['on_connected']);
  for (const command of ['init', 'add .', '-c user.name=t -c user.email=t@example.invalid commit -m base']) {
    execaSync('git', command.split(' '), { cwd: origin });
  }
  const redirect = (to: string) =>
    stubAll({
      GIT_ALLOW_PROTOCOL: 'file',
      GIT_CONFIG_COUNT: '1',
      GIT_CONFIG_KEY_0: `url.${pathToFileURL(to)}.insteadOf`,
      GIT_CONFIG_VALUE_0: AI_BASE_REPOSITORY,
    });
  redirect(origin);
  await cloneAiBase(quiet);
  redirect(scratchFolder());
  await expect(cloneAiBase(quiet)).rejects.toThrow(/Cannot clone[\s\S]*fatal/);
  expect(await lacksOf(await loadApp(writePythonApp(voice)), 'voice', {}, variables)).toEqual([]);
});

test('addons share an environment, a clashing pin gets its own, and a bad one holds up no other', async () => {
  stubAll(localPackageIndex('tiny==1.0', 'tiny==2.0'));
  const pins = { one: 'tiny==1.0', absent: 'no_such_package', any: 'tiny', two: 'tiny==2.0' };
  const addons = Object.entries(pins).map(([name, pin]) =>
    pythonAddonFiles(name, { files: { 'requirements.txt': pin } }),
  );
  const app = await loadApp(writePythonApp(Object.assign({}, ...addons)));
  expect(await lacksOf(app, 'one', {}, variables)).toMatchObject([{ what: 'packages', packages: ['tiny'] }]);
  await expect(preparePackages(app, ['one'], variables, { ...quiet, signal: AbortSignal.abort() })).rejects.toThrow(
    'Cancelled',
  );

  const lines: string[] = [];
  const prepared = preparePackages(app, Object.keys(pins), variables, { onLine: (line) => lines.push(line) });
  await expect(prepared).rejects.toThrow(/^The Python packages of absent could not be installed[\s\S]*no.such.package/);
  expect(lines).toContain('Installing tiny for one');

  const pythonOf = async (name: string) => (await pythonLaunch(app, app.addons.get(name)!, variables)).command;
  const versionIn = (python: string) => execaSync(python, ['-c', 'import tiny; print(tiny.VERSION)']).stdout;
  expect([versionIn(await pythonOf('one')), versionIn(await pythonOf('two'))]).toEqual(['1.0', '2.0']);
  expect(await pythonOf('any')).toBe(await pythonOf('one'));
});

test('PATCHBAY_PYTHON is used as it is, and lacks only what cannot be imported', async () => {
  const files = { 'requirements.txt': 'listed_but_unused', '__init__.py': 'from . import addon, extension' };
  const head = 'import json, vendor_sdk_7.client as client\ntry:\n    import optional_7\nexcept ImportError:\n    pass';
  const app = await loadApp(writePythonApp(pythonAddonFiles('sdk', { head, files })));
  const named = { PATCHBAY_PYTHON: (await findPython({}))!.executable };
  expect(await lacksOf(app, 'sdk', {}, named)).toMatchObject([{ packages: ['vendor_sdk_7'], fixedByVariable: true }]);
  expect(await lacksOf(app, 'sdk', {}, { ...named, PYTHONPATH: writeFiles({ 'vendor_sdk_7.py': '' }) })).toEqual([]);
  expect(await lacksOf(app, 'sdk', {}, { PATCHBAY_PYTHON: process.execPath })).toMatchObject([{ what: 'python' }]);
  expect(existsSync(path.join(process.env.PATCHBAY_HOME!, 'cache'))).toBe(false);
});

test('a run that is not ready lists every lack, and stand-ins answer them', async () => {
  const keyed = pythonAddonFiles('keyed', {
    files: { 'property.json': { key: '${env:KEY_7}', url: '${env:URL_7|}' } },
  });
  const nodes = {
    agora_rtc: { addon: 'agora_rtc' },
    a: { addon: 'voice' },
    b: { addon: 'keyed' },
    c: { addon: 'gone' },
  };
  const app = await loadApp(writePythonApp({ ...voice, ...keyed }, nodes));
  await expect(prepareRun(app, { graph: 'main' }, variables, quiet)).rejects.toThrow(
    /a: voice needs ten_ai_base.*\n {2}b: key needs the variable KEY_7.*\n {2}c: The app has no addon named gone.\nOr run it with --keyless$/,
  );
  await prepareRun(app, { graph: 'main', standIns: ['a', 'c'], overrides: { b: { key: 'k' } } }, variables, quiet);
});

test('an addon of which only the manifest is there is not ready', async () => {
  const dependencies = [{ type: 'system', name: 'ten_runtime_python', version: '0.11' }];
  const manifest = { type: 'extension', name: 'bare', version: '1.0.0', dependencies };
  const app = await loadApp(writePythonApp({ 'ten_packages/extension/bare/manifest.json': manifest }));
  expect(await lacksOf(app, 'bare', {}, variables)).toMatchObject([
    { message: expect.stringContaining('no __init__.py') },
  ]);
});

test('a Node.js addon lacks its source, and then its npm packages', async () => {
  const files = {
    'ten_packages/extension/js/manifest.json': { type: 'extension', name: 'js', version: '1.0.0' },
    'ten_packages/extension/js/package.json': { dependencies: { 'not-installed-7': '1' } },
  };
  const lacks = async (more: object) =>
    lacksOf(await loadApp(writePythonApp({ ...files, ...more })), 'js', {}, variables);
  expect(await lacks({})).toMatchObject([{ message: expect.stringContaining('no code to run') }]);
  expect(await lacks({ 'ten_packages/extension/js/index.js': '' })).toMatchObject([{ packages: ['not-installed-7'] }]);
});

test('requirements are read as pip reads them', () => {
  const folder = writeFiles({
    'requirements.txt':
      '\uFEFFhttpx[http2]>=0.28 # why\r\n\r\n-r more/base.txt\r\nkit @ git+https://u:secret@127.0.0.1/kit#egg=kit',
    'more/base.txt': './local.whl\nnumpy \\\n>=1\n-r ../requirements.txt',
    'toml/pyproject.toml':
      '[project]\ndependencies = [\n "a[b]>=1", # "no"\n \'c\',\n]\n[tool.x]\ndependencies = ["d"]',
  });
  const requirements = requirementsOf(folder);
  expect(requirements.slice(0, 3)).toEqual(['httpx[http2]>=0.28', path.join(folder, 'more/local.whl'), 'numpy  >=1']);
  expect(packageNames(requirements)).toEqual(['httpx', 'local.whl', 'numpy', 'kit']);
  expect(requirementsOf(path.join(folder, 'toml'))).toEqual(['a[b]>=1', 'c']);
});

test('common packages that an addon uses without declaring them are installed too', () => {
  const folder = writeFiles({
    'requirements.txt': 'HTTPX>=0.28',
    '__init__.py': 'from .client import client  # import numpy',
    'client.py': 'import httpx\nfrom PIL import Image\nclient = httpx.Client(http2=True)',
    'unused_script.py': 'import requests',
  });
  expect(addonRequirementsOf(folder)).toEqual(['HTTPX>=0.28', 'h2', 'pillow']);
});

test("an environment's interpreter is where each system keeps it", () => {
  expect(venvPython('C:\\cache\\shared', 'win32')).toBe('C:\\cache\\shared\\Scripts\\python.exe');
  expect(venvPython('/cache/shared', 'darwin')).toBe('/cache/shared/bin/python');
});

test('an addon that only TEN can run is told of its blank key too', async () => {
  const app = await loadApp(
    writeFiles({
      'manifest.json': { type: 'app', name: 'demo', version: '1.0.0' },
      'ten_packages/extension/cloud/manifest.json': { type: 'extension', name: 'cloud', version: '1.0.0' },
    }),
  );
  expect(await lacksOf(app, 'cloud', { api_key: '${env:KEY}' }, { KEY: '' })).toEqual([
    {
      what: 'host',
      message: expect.stringContaining('needs the variable KEY, which is blank'),
      variables: [{ variable: 'KEY', secret: true }],
    },
  ]);
});
