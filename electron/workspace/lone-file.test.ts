import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { propertyOf } from '../../test/checkout';
import { patchbay, writeFiles } from '../../test/files';
import { addVoice, greet, opened, propertyWith, smallApp } from './fixtures/opened';
import { loadApp } from './load';

const rulesOf = async (given: string) =>
  checkApp(await loadApp(given)).map(({ severity, rule }) => `${severity} ${rule}`);

test('a lone file is told once what cannot be checked, and its own faults are found', async () => {
  const settings = { a: { api_key: '${env:NO_SUCH_KEY}' } };
  const healthy = propertyOf({ a: 'one', b: 'two' }, [], settings);
  const folder = writeFiles({ 'property.json': healthy, 'manifest.json': { manifest_version: 3 } });
  expect(await rulesOf(folder)).toEqual(['info lone-file']);
  expect(checkApp(await loadApp(folder))[0]?.message).toContain('one, two');
  writeFiles({ '.env': '' }, folder);
  expect(await rulesOf(folder)).toEqual(['warning env-unset', 'info lone-file']);

  const wire = { extension: 'a', cmd: [{ name: 'ring', dest: [{ extension: 'nobody' }] }] };
  const broken = writeFiles({ 'property.json': propertyOf({ a: 'one' }, [wire]) });
  expect(await rulesOf(broken)).toEqual(['error endpoint-unknown', 'info lone-file']);
});

test('a file of any name is edited in place, and nothing beside it is touched', async () => {
  const folder = writeFiles({
    'sent (1).json': propertyWith(),
    'property.json': propertyWith(),
    'notes.json': { a: 1 },
  });
  const { workspace, window, call, edit, onDisk } = await opened(path.join(folder, 'sent (1).json'));
  expect(workspace.app().name).toBe('sent (1).json');
  await edit(addVoice);
  await call('save');
  expect([onDisk('sent (1).json').includes('flite_tts'), onDisk()]).toEqual([true, propertyWith()]);
  expect(fs.readdirSync(folder).sort()).toEqual(['notes.json', 'property.json', 'sent (1).json']);
  expect((await call('recent'))[0]).toEqual({ path: `${folder}/sent (1).json`, name: 'sent (1).json', exists: true });

  const { stdout } = await patchbay(['edit', 'sent (1).json', '--graph', 'main', 'remove', 'tts'], { cwd: folder });
  expect([stdout.includes('b/sent (1).json'), onDisk('sent (1).json').includes('flite_tts')]).toEqual([true, false]);
  await expect(workspace.open(path.join(folder, 'notes.json'))).rejects.toThrow(
    /notes.json is not a TEN property file/,
  );
  window.events.length = 0;
  await workspace.open(folder);
  expect(window.events.filter(([name]) => name === 'workspace.replaced').map(([, app]) => !!app)).toEqual([
    false,
    true,
  ]);
});

test("another property file in an app's folder has that app around it", async () => {
  const app = await loadApp(
    path.join(smallApp({ 'property.json.bak': propertyOf({ old: 'x' }) }), 'property.json.bak'),
  );
  expect([app.name, app.snapshot.lone, app.graphs[0]?.flat.nodes[0]?.name]).toEqual(['agent', undefined, 'old']);
});

test('a pasted text opens in each form that people send, and a saved copy is never written over', async () => {
  const { workspace, call, edit, shown } = await opened();
  const paste = (text: string | Buffer, name?: string) => call('openCopy', { bytes: Buffer.from(text), name });
  const entry = JSON.parse(propertyWith()).ten.predefined_graphs[0];
  const utf16 = Buffer.from(`\ufeff${propertyWith()}`, 'utf16le');
  for (const text of [
    `\`\`\`json\n${propertyWith()}\n\`\`\``,
    JSON.stringify(entry),
    JSON.stringify(entry.graph),
    `${JSON.stringify(entry, null, 2)},\n`,
    JSON.stringify([entry]),
    JSON.stringify({ graph: entry.graph }),
    [entry, { ...entry, name: 'other' }].map((each) => JSON.stringify(each, null, 2)).join(',\n'),
    utf16,
  ]) {
    await paste(text);
    expect(workspace.app().graphs[0]?.flat.nodes[0]?.property).toEqual({ greeting: '你好' });
    expect(checkApp(workspace.app()).filter(({ severity }) => severity === 'error')).toEqual([]);
  }
  await paste(propertyWith(), '../sent.json');
  const first = workspace.app().snapshot;
  expect(first).toMatchObject({ lone: 'copy', propertyName: '_._sent.json' });
  await edit(greet('Changed'));
  await call('save');
  for (let other = 0; other < 14; other++) await paste(propertyWith() + ' '.repeat(other));
  expect(shown()).not.toContain('Changed');
  expect(fs.readFileSync(path.join(first.root, '_._sent.json'), 'utf8')).toContain('Changed');
  expect(fs.readdirSync(path.dirname(first.root))).toHaveLength(13);
  await expect(paste('Hello')).rejects.toThrow('The pasted text is not a TEN property file');

  await paste(propertyWith({ nodes: [{ type: 'subgraph', name: 's', graph: { import_uri: 'graphs/s.json' } }] }));
  expect(checkApp(workspace.app())).toMatchObject([
    { rule: 'lone-file', message: expect.stringContaining('graphs/s.json') },
  ]);
});
