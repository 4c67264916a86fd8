import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder, writeFiles } from '../../test/files';
import { main, opened, propertyWith, smallApp } from './fixtures/opened';

const subgraphs = (...uris: string[]) =>
  propertyWith({
    nodes: uris.map((import_uri, index) => ({ type: 'subgraph', name: `s${index}`, graph: { import_uri } })),
  });

describe("a change may reach only the app's own documents", () => {
  const neighbours = {
    'other/property.json': propertyWith(),
    'settings.json': { theme: 'dark' },
    'unused.json': { nodes: [] },
    'shared.json': { nodes: [] },
  };
  async function open(imports: string[]) {
    const parent = writeFiles(neighbours);
    const folder = smallApp(
      {
        'property.json': subgraphs(...imports),
        'package.json': { name: 'agent' },
        '.env': 'A=1',
        'ten_packages/extension/a/manifest.json': { type: 'extension', name: 'a', version: '1.0.0' },
      },
      path.join(parent, 'app'),
    );
    fs.symlinkSync(scratchFolder(), path.join(folder, 'link'), 'junction');
    const { call, status } = await opened(folder);
    const changes = (file: string) => [{ file, edits: [{ offset: 0, length: 0, text: ' ' }] }];
    return {
      status,
      change: (file: string) =>
        call('apply', { version: status().version, label: 'Edit', author: 'test', changes: changes(file) }),
    };
  }
  const refused = [
    '../settings.json',
    '../new.json',
    '../other/property.json',
    'package.json',
    '.env',
    '.git/config.json',
    'start.sh',
    'link/new.json',
    'ten_packages/extension/a/manifest.json',
    'ten_packages/extension/a/new.json',
  ];

  test('not a file that the app does not import', async () => {
    const { change, status } = await open([]);
    for (const file of [
      ...refused,
      '../unused.json',
      'new.json',
      './property.json',
      '__proto__',
      path.join(scratchFolder(), 'a.json'),
    ]) {
      await expect(change(file), file).rejects.toThrow('Cannot change');
    }
    expect(status().unsaved).toEqual([]);
  });

  test('nor one that is imported but is no graph of this app', async () => {
    const { change, status } = await open([...refused, '../shared.json']);
    for (const file of refused) await expect(change(file), file).rejects.toThrow('Cannot change');
    await change('../shared.json');
    expect(status().unsaved).toEqual(['../shared.json']);
  });

  test('extracting never overwrites a file', async () => {
    const { edit } = await opened(smallApp({ 'graphs/s.json': { nodes: [] } }));
    await expect(edit({ op: 'extract-subgraph', in: main, nodes: ['a'], name: 's' })).rejects.toThrow('exists already');
  });

  test('positions are not written through a link', async () => {
    const [folder, elsewhere] = [smallApp(), scratchFolder()];
    fs.symlinkSync(elsewhere, path.join(folder, '.patchbay'), 'junction');
    await expect(
      (await opened(folder)).call('saveLayout', { key: 'main', positions: { a: { x: 1, y: 1 } } }),
    ).rejects.toThrow('link');
    expect(fs.readdirSync(elsewhere)).toEqual([]);
  });
});

test.skipIf(process.platform === 'win32')(
  'no value of the environment reaches the page, even through an import or a link',
  async () => {
    vi.stubEnv('PATCHBAY_TEST_KEY', 'hidden-one');
    onTestFinished(() => void vi.unstubAllEnvs());
    const parent = writeFiles({ 'keys.json': { key: 'hidden-two' } });
    const addon = 'ten_packages/extension/a';
    const folder = smallApp(
      {
        '.env': 'FILE_KEY=hidden-three\n',
        'property.json': subgraphs('.env', 'linked.json', '../keys.json'),
        [`${addon}/manifest.json`]: {
          type: 'extension',
          name: 'a',
          version: '1.0.0',
          api: { interface: [{ import_uri: '../../../.env' }] },
        },
      },
      path.join(parent, 'app'),
    );
    for (const link of ['linked.json', `${addon}/README.md`, `${addon}/property.json`]) {
      fs.symlinkSync(path.join(folder, '.env'), path.join(folder, link));
    }
    const { call, window, workspace } = await opened(folder);
    const replies = [
      await call('setVariable', { name: 'NEW_KEY', value: 'hidden-four' }),
      await call('addonExtras', { addon: 'a' }),
      await call('current'),
      await call('problems'),
      await call('diskTexts'),
    ];
    expect(window.app!.snapshot.variables).toEqual(
      expect.arrayContaining(['PATCHBAY_TEST_KEY', 'FILE_KEY', 'NEW_KEY']),
    );
    expect(JSON.stringify([replies, window.events])).not.toContain('hidden-');
    expect(await workspace.variables()).toMatchObject({ FILE_KEY: 'hidden-three', NEW_KEY: 'hidden-four' });
  },
);

test('an http import is fetched only once the user agrees, and only from that address', async () => {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    if (request.url === '/moved.json') response.writeHead(302, { location: '/elsewhere.json' });
    response.end(JSON.stringify({ nodes: [{ type: 'extension', name: 'far', addon: 'far' }] }));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const origin = `http://127.0.0.1:${(server.address() as any).port}`;
  const folder = smallApp({ 'property.json': subgraphs(`${origin}/graph.json`, `${origin}/moved.json`) });
  const { call, window } = await opened(folder);
  await expect(call('allowImport', { url: `${origin}/unnamed.json` })).rejects.toThrow('does not import');
  expect(requests).toEqual([]);

  await call('allowImport', { url: `${origin}/graph.json` });
  await call('allowImport', { url: `${origin}/moved.json` });
  expect(requests).toEqual(['/graph.json', '/moved.json']);
  expect(window.app!.snapshot.files[`${origin}/moved.json`]).toMatchObject({
    reason: expect.stringContaining('moved to'),
  });
  expect((await opened(folder)).workspace.app().graphs[0]!.flat.nodes.map(({ name }) => name)).toEqual(['s0_far']);
});
