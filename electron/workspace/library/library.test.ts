import fs from 'node:fs';
import path from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { checkApp } from '../../../shared/check/check-app';
import type { App } from '../../../shared/model/app';
import { asRepository, CASCADE, propertyOf, REALTIME, smallCheckout } from '../../../test/checkout';
import { patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { configPath } from '../../platform/paths';
import { main, opened, smallApp } from '../fixtures/opened';
import { loadApp } from '../load';
import { createApp } from '../new-app';
import { cloneOffer, cloneTen } from './clone';
import { addToLibrary, listLibrary, removeFromLibrary } from './folders';

beforeEach(() => {
  vi.stubEnv('PATCHBAY_HOME', scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
});

const routesOf = ({ graphs }: App) =>
  graphs[0]?.flat.edges.filter(({ inferred }) => inferred).map(({ to, name }) => `${to} ${name}`);
const dependenciesOf = (root: string) =>
  JSON.parse(fs.readFileSync(path.join(root, 'manifest.json'), 'utf8')).dependencies;

test('a lone file borrows the controller of the example that it is most like', async () => {
  expect(addToLibrary(smallCheckout()).addons).toEqual(['acme_tts', 'bolt_tts', 'main_python', 'openai_mllm_python']);
  const lone = (property: object) => loadApp(writeFiles({ 'property.json': property }));
  expect(routesOf(await lone(propertyOf(CASCADE)))).toEqual(['tts tts_text_input']);
  expect(routesOf(await lone(propertyOf({ ...REALTIME, extra: 'x' })))).toEqual(['v2v mllm_client_message_item']);
  const wrong = checkApp(await lone(propertyOf(CASCADE, [], { tts: { rate: 'fast' } })));
  expect(wrong.filter(({ rule }) => rule === 'node-property')).toMatchObject([{ severity: 'warning', node: 'tts' }]);
});

test("using a borrowed addon adds its path, and the app's own addons win", async () => {
  const checkout = smallCheckout();
  addToLibrary(checkout);
  const root = smallApp({
    'ten_packages/extension/main_python/manifest.json': { type: 'extension', name: 'main_python' },
  });
  const { workspace, call, edit } = await opened(root);
  const origins = () => ['main_python', 'acme_tts', 'bolt_tts'].map((name) => workspace.app().addons.get(name)?.origin);
  expect(origins()).toEqual(['installed', 'library', 'library']);
  await edit({ op: 'add-node', in: main, name: 'tts', addon: 'acme_tts' });
  await call('save');
  expect(origins()).toEqual(['installed', 'path', 'library']);
  expect(dependenciesOf(root)).toEqual([
    { path: `../${path.basename(checkout)}/agents/ten_packages/extension/acme_tts` },
  ]);
  removeFromLibrary(checkout);
  expect((await loadApp(root)).addons.get('acme_tts')?.origin).toBe('path');
});

test('the realtime template takes its model and its controller from the library', async () => {
  const checkout = smallCheckout();
  // Like TEN's own, this controller computes the names of its messages to the model.
  const code = 'def send(name):\n    data = Data.create(name.lower())\n    data.set_dests([Loc("", "", "v2v")])\n';
  writeFiles({ 'agents/examples/realtime/tenapp/ten_packages/extension/main_python/addon.py': code }, checkout);
  addToLibrary(checkout);
  const root = createApp(path.join(scratchFolder(), 'talker'), 'realtime');
  const app = await loadApp(root);
  const paths = dependenciesOf(root).flatMap((item: any) =>
    item.path ? path.relative(checkout, path.resolve(root, item.path)) : [],
  );
  expect(paths.sort()).toEqual([
    'agents/examples/realtime/tenapp/ten_packages/extension/main_python',
    'agents/ten_packages/extension/openai_mllm_python',
  ]);
  expect([app.declaredAddons.has('openai_mllm_python'), app.graphs[0]?.autoStart]).toEqual([false, true]);
  expect(app.graphs[0]?.flat.nodes.map(({ name }) => name)).toEqual(['agora_rtc', 'v2v', 'main_control']);
  expect(fs.readFileSync(path.join(root, 'property.json'), 'utf8')).not.toMatch(/.{120}/);
  expect(checkApp(app).filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('the list has a version, outlives its folders, and refuses one without addons', async () => {
  const checkout = smallCheckout();
  addToLibrary(checkout);
  addToLibrary(checkout);
  expect(JSON.parse(fs.readFileSync(configPath('library.json'), 'utf8'))).toEqual({
    version: 1,
    value: [{ path: checkout }],
  });
  expect(() => addToLibrary(smallApp())).toThrow('holds no addon');
  expect(() => removeFromLibrary(scratchFolder())).toThrow('is not in the library');
  fs.rmSync(checkout, { recursive: true });
  expect((await loadApp(smallApp())).addons.has('acme_tts')).toBe(false);
  expect((await patchbay(['library'])).stdout).toBe(`${checkout}  not found`);

  writeFiles({ 'library.json': { version: 2, value: {} } }, configPath());
  expect(() => addToLibrary(smallCheckout())).toThrow('newer Patchbay');
});

test('a clone joins the library, and one that fails leaves nothing', async () => {
  const quiet = { onLine: () => {} };
  vi.stubEnv('PATCHBAY_TEN_REPOSITORY', `file://${scratchFolder()}`);
  await expect(cloneTen(quiet)).rejects.toThrow(/Cannot clone file:.*\n.*fatal/);
  expect([listLibrary(), fs.readdirSync(path.dirname(cloneOffer().folder))]).toEqual([[], []]);
  vi.stubEnv('PATCHBAY_TEN_REPOSITORY', asRepository(smallCheckout()));
  expect((await patchbay(['library', 'clone'])).stdout).toBe(`${cloneOffer().folder}  4 addons`);
  expect((await loadApp(smallApp())).addons.get('bolt_tts')?.origin).toBe('library');
});
