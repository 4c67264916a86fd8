import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { scratchFolder, writeFiles } from '../../test/files';
import { loadAddonExtras } from './addon-extras';
import { manifest, smallApp } from './fixtures/opened';
import { loadApp } from './load';

const addon = (name: string, more: object = {}) => ({ type: 'extension', name, version: '1.0.0', ...more });

test('addons are found installed, through paths and bundled, and a broken one marks only itself', async () => {
  const project = writeFiles({
    'extension/linked/manifest.json': addon('linked', { dependencies: [{ path: '../needed' }] }),
    'extension/needed/manifest.json': addon('needed', { dependencies: [{ path: '../linked' }] }),
    'extension/unlisted/manifest.json': addon('unlisted', { version: 'none' }),
  });
  smallApp(
    {
      'manifest.json': { ...manifest, dependencies: [{ path: '../extension/linked' }, { path: '../gone' }] },
      'ten_packages/extension/own/manifest.json': addon('own'),
      'ten_packages/extension/own/addon.py': 'class Voice(AsyncTTS2BaseExtension):\n    pass\n',
      'ten_packages/extension/own/tests/mock.py': 'class Mock(Tester):\n    pass\n',
      'ten_packages/extension/broken/manifest.json': '{"type": ',
      'ten_packages/extension/empty/notes.txt': '',
      'nyra_packages/extension/forked/manifest.json': addon('forked'),
    },
    path.join(project, 'tenapp'),
  );
  const app = await loadApp(project);
  const { addons } = app;
  const own = [...addons.values()].filter(({ origin }) => origin !== 'bundled');
  expect(own.map(({ name, origin, broken }) => [name, origin, !!broken])).toEqual([
    ['broken', 'installed', true],
    ['own', 'installed', false],
    ['forked', 'installed', false],
    ['linked', 'path', false],
    ['needed', 'path', false],
    ['unlisted', 'nearby', false],
  ]);
  expect(addons.get('own')).toMatchObject({ language: 'python', code: { baseClasses: ['AsyncTTS2BaseExtension'] } });
  expect(addons.get('flite_tts')).toMatchObject({ origin: 'bundled', language: 'nodejs' });
  expect(checkApp(app).filter(({ file }) => file.includes('unlisted'))).toEqual([]);
});

test('what cannot be opened is refused with the file and the cause', async () => {
  const huge = smallApp();
  fs.truncateSync(path.join(huge, 'property.json'), 51 * 1024 * 1024);
  await expect(loadApp(huge)).rejects.toThrow(/property.json: .*50 MB/);
  await expect(loadApp(smallApp({ 'property.json': Buffer.from('{\n"a": "caf\xe9"}', 'latin1') }))).rejects.toThrow(
    /property.json: .*line 2/,
  );
  await expect(loadApp(scratchFolder())).rejects.toThrow('no manifest.json');
  await expect(loadApp(path.join(huge, 'nowhere'))).rejects.toThrow('There is no folder');
});

test("an addon's README and the test configs that parse are read on demand", async () => {
  const root = writeFiles({
    'a/docs/README.en-US.md': '# A',
    'a/tests/configs/good.json': { params: {} },
    'a/tests/configs/bad.json': '{',
  });
  expect(await loadAddonExtras(root, { folder: 'a' })).toEqual({
    readme: '# A',
    testConfigs: { 'good.json': { params: {} } },
  });
});
