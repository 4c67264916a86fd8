import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../test/files';
import { manifest, propertyWith, smallApp } from './fixtures/opened';
import { loadApp } from './load';

const ADDON = 'ten_packages/extension/a';
const addonManifest = { type: 'extension', name: 'a', version: '1.0.0' };

/** Makes an app in which `link` leads to `target` among the `outside` files. */
function linked(link: string, target: string, outside: Record<string, unknown>, own = {}) {
  const parent = writeFiles(outside);
  const app = smallApp({ [`${ADDON}/manifest.json`]: addonManifest, ...own }, path.join(parent, 'app'));
  const file = path.join(app, link);
  fs.rmSync(file, { recursive: true, force: true });
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(path.join(parent, target), file);
  return app;
}

describe.skipIf(process.platform === 'win32')('a link out of the app', () => {
  const secret = { client_secret: 'hidden' };
  const importing = { 'property.json': propertyWith({ import_uri: 'graph.json' }) };

  test.each<[string, string, Record<string, unknown>, object?]>([
    [`${ADDON}/property.json`, 'settings.json', { 'settings.json': secret }],
    [`${ADDON}/property.json`, 'x/property.json', { 'x/property.json': secret }],
    [`${ADDON}/property.json`, 'x/property.json', { 'x/property.json': secret, 'x/manifest.json': manifest }],
    [`${ADDON}/manifest.json`, 'settings.json', { 'settings.json': secret }],
    [ADDON, 'x', { 'x/manifest.json': { name: 'hidden' }, 'x/property.json': secret }],
    ['property.json', 'settings.json', { 'settings.json': secret }],
    ['manifest-lock.json', 'settings.json', { 'settings.json': secret }],
    ['graph.json', 'db.json', { 'db.json': { connections: [secret] } }, importing],
    ['graph.json', 'db.json', { 'db.json': { inner: { property: { type: 'string' }, ...secret } } }, importing],
  ])('from %s to the unrelated %s shows nothing of it', async (link, target, outside, own) => {
    const app = linked(link, target, outside, own);
    const shown = await loadApp(app).then(({ snapshot }) => snapshot.files, String);
    expect(JSON.stringify(shown)).toMatch(/^(?!.*hidden).*nor part of a TEN package/);
  });

  test.each([
    [ADDON, 'store/a'],
    [`${ADDON}/property.json`, 'store/a/property.json'],
  ])('from %s into a package is followed', async (link, target) => {
    const outside = { 'store/a/manifest.json': addonManifest, 'store/a/property.json': { voice: 'shown' } };
    expect((await loadApp(linked(link, target, outside))).addons.get('a')!.defaults).toEqual({ voice: 'shown' });
  });

  test("to the app's own graphs is followed", async () => {
    const app = linked('property.json', 'dev.json', { 'dev.json': propertyWith() });
    expect((await loadApp(app)).graphs).toHaveLength(1);
  });
});
