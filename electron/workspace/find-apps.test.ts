import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { addonManifest, appManifest, propertyOf, smallCheckout } from '../../test/checkout';
import { patchbay, scratchFolder, writeFiles } from '../../test/files';
import { findApps } from './find-apps';
import { opened } from './fixtures/opened';
import { listFolder } from './list-folder';
import { loadApp } from './load';

const namesBelow = async (folder: string) => (await findApps(folder)).apps.map(({ name }) => name);

test('a repository lists its apps by their folders, with test fixtures last and no mere container', async () => {
  const checkout = smallCheckout();
  fs.symlinkSync(checkout, path.join(checkout, 'agents/circle'));
  expect(await findApps(checkout)).toEqual({
    folder: checkout,
    complete: true,
    apps: [
      { name: 'cascade', path: path.join(checkout, 'agents/examples/cascade/tenapp'), graphs: 1, inTests: false },
      { name: 'realtime', path: path.join(checkout, 'agents/examples/realtime/tenapp'), graphs: 1, inTests: false },
      { name: 'tests/broken_app', path: path.join(checkout, 'tests/broken_app'), graphs: 0, inTests: true },
    ],
  });
  expect(listFolder(checkout).folders.filter(({ isApp }) => isApp)).toEqual([]);
  expect(listFolder(path.join(checkout, 'agents/examples')).folders.map(({ isApp }) => isApp)).toEqual([true, true]);
});

test('names grow until they differ, and a manifest with a slip still counts', async () => {
  const folder = writeFiles({
    'a/bot/manifest.json': appManifest('same'),
    'b/bot/tenapp/manifest.json': appManifest('same'),
    'c/manifest.json': appManifest('same'),
    'c/property.json': propertyOf({}),
    'c/tenapp/manifest.json': appManifest('same'),
    'd/manifest.json': appManifest('own_name'),
    'e/manifest.json': '{"type": "app", "name": ',
  });
  expect(await namesBelow(folder)).toEqual(['a/bot', 'b/bot', 'c', 'tenapp', 'own_name', 'e']);
  expect(await namesBelow(writeFiles({ 'tests/only/manifest.json': appManifest('only') }))).toEqual(['only']);
});

test('the window keeps the list while it goes from app to app, and drops it for one outside', async () => {
  const checkout = smallCheckout();
  const { workspace, window, call } = await opened(checkout);
  expect(workspace.isOpen()).toBe(false);
  const list = await call('folder');
  await workspace.open(list.apps[1].path);
  expect(window.app?.snapshot.title).toBe('realtime');
  await call('rescan');
  expect(workspace.app().snapshot.title).toBe('realtime');
  expect(await call('neighbours')).toEqual(list);
  await workspace.open(
    writeFiles({ 'manifest.json': { name: 'not_ours' }, 'deep/down/manifest.json': appManifest('only_one') }),
  );
  expect(workspace.app().name).toBe('only_one');

  await workspace.open(path.join(checkout, 'agents/examples/cascade'));
  expect([window.app?.snapshot.title, await call('folder')]).toEqual(['cascade', null]);
  expect((await call('neighbours')).folder).toBe(path.join(checkout, 'agents/examples'));
  await workspace.open(path.join(checkout, 'agents'));
  expect([workspace.app().graphs, (await call('folder')).apps.length]).toEqual([[], 2]);
  await expect(workspace.open(scratchFolder())).rejects.toThrow('there is no app below it');
  expect(workspace.isOpen()).toBe(true);
});

test('an older example finds the addons of `agents`, through the links that a container left', async () => {
  const project = writeFiles({
    'agents/examples/default/manifest.json': appManifest('agent_demo', [
      { type: 'extension', name: 'voice', version: '1.0.0' },
    ]),
    'agents/examples/default/property.json': propertyOf({ a: 'voice' }),
    'agents/examples/mixed/manifest.json': appManifest('agent_demo'),
    'agents/examples/mixed/property.json': propertyOf({ a: 'voice', b: 'own' }),
    'agents/examples/mixed/ten_packages/extension/own/manifest.json': addonManifest('own'),
    'agents/examples/new/tenapp/manifest.json': appManifest('agent_demo'),
    'agents/examples/new/tenapp/ten_packages/extension/own/manifest.json': addonManifest('own'),
    'agents/ten_packages/extension/voice/manifest.json': addonManifest('voice'),
    'agents/ten_packages/extension/broken_but_unused/manifest.json': '{"type": "extension", ',
  });
  const link = (from: string, to: string) =>
    fs.symlinkSync(`/no-such-app/agents/${to}`, path.join(project, 'agents', from));
  for (const name of ['manifest.json', 'property.json']) link(name, `examples/default/${name}`);
  link('examples/default/ten_packages', 'ten_packages');
  link('examples/new/tenapp/ten_packages/extension/voice', 'ten_packages/extension/voice');
  link('examples/new/tenapp/ten_packages/extension/gone', 'ten_packages/extension/gone');

  for (const given of ['agents', 'agents/property.json', 'agents/examples/default']) {
    const app = await loadApp(path.join(project, given));
    expect(app.snapshot.root).toBe(path.join(project, 'agents/examples/default'));
    expect(app.addons.get('voice')).toMatchObject({
      origin: 'installed',
      folder: '../../ten_packages/extension/voice',
    });
    expect(checkApp(app)).toEqual([]);
  }
  expect(checkApp(await loadApp(path.join(project, 'agents/examples/mixed')))).toEqual([]);
  const { addons } = await loadApp(path.join(project, 'agents/examples/new'));
  expect([addons.get('voice')?.origin, addons.has('gone')]).toEqual(['path', false]);
});

test('the command line lists the apps, and names them where it needs one', async () => {
  const cwd = smallCheckout();
  const [listed, checked, only] = await Promise.all([
    patchbay(['apps', '.', '--json'], { cwd }),
    patchbay(['check', '.'], { cwd }),
    patchbay(['graph', writeFiles({ 'x/manifest.json': appManifest('x'), 'x/property.json': propertyOf({ a: 'b' }) })]),
  ]);
  expect(JSON.parse(listed.stdout).apps.map(({ name }: any) => name)).toEqual(['cascade', 'realtime']);
  expect(listed.stderr).toBe('--all lists 1 more in test folders.');
  expect([checked.exitCode, checked.stderr]).toEqual([
    2,
    expect.stringContaining('realtime  agents/examples/realtime/tenapp'),
  ]);
  expect(JSON.parse(only.stdout).graphs[0].nodes).toEqual([{ name: 'a', addon: 'b' }]);
});
