import path from 'node:path';
import { expect, test } from 'vitest';
import { graph, node, wire } from '../../../shared/format/fixtures/make-app';
import { patchbay, writeFiles } from '../../../test/files';

const appWith = (body: object, entry = {}) =>
  writeFiles({ 'manifest.json': { type: 'app', name: 'demo', version: '1.0.0' }, ...graph(body, entry) });
const diff = async (a: string, b: string) => (await patchbay(['diff', a, b])).stdout.split('\n');

test('nodes, edges and settings are listed, and secrets are not', async () => {
  const before = appWith({
    nodes: [node('tts', { property: { params: { api_key: 'old-secret', voice: 'a' }, dump: true } }), node('old')],
    connections: [wire('old', 'tts')],
  });
  const after = appWith(
    {
      nodes: [
        node('tts', {
          addon: 'other',
          property: { params: { api_key: 'new-secret', voice: 'b' }, headers: { token: 'third-secret' } },
        }),
        node('new'),
      ],
      connections: [wire('new', 'tts')],
    },
    { auto_start: true },
  );
  expect(await diff(before, after)).toEqual([
    '~ graph g',
    '    ~ auto_start: false → true',
    '    - node old (plain)',
    '    ~ node tts (other)',
    '        ~ addon: "plain" → "other"',
    '        ~ property.params.api_key: a secret changed',
    '        ~ property.params.voice: "a" → "b"',
    '        - property.dump: true',
    '        + property.headers: {"token":"••••••••"}',
    '    + node new (plain)',
    '    - edge old → tts (cmd ping)',
    '    + edge new → tts (cmd ping)',
  ]);
});

test('order and the spelling of an edge are no difference', async () => {
  const app = appWith({ nodes: [node('a'), node('b')], connections: [wire('a', 'b')] });
  const respelt = {
    nodes: [node('b'), node('a')],
    connections: [{ extension: 'b', cmd: [{ names: ['ping'], source: [{ extension: 'a' }] }] }],
  };
  expect(await diff(`${app}#g`, path.join(writeFiles({ 'flow.json': respelt }), 'flow.json'))).toEqual([
    'No differences.',
  ]);
});

test('numbers differ as they do to TEN', async () => {
  const file = (property: string) =>
    `{"nodes": [{"type": "extension", "name": "a", "addon": "x", "property": ${property}}]}`;
  const folder = writeFiles({
    'a.json': file('{"n": 1, "id": 9007199254740992, "f": 1.5}'),
    'b.json': file('{"n": 1.0, "id": 9007199254740993, "f": 1.50}'),
  });
  expect(
    (await diff(path.join(folder, 'a.json'), path.join(folder, 'b.json'))).slice(2).map((line) => line.trim()),
  ).toEqual(['~ property.n: 1 → 1.0', '~ property.id: 9007199254740992 → 9007199254740993']);
});

test('no secret is printed, wherever in a setting it stands', async () => {
  const settings = (key: string) => ({
    url: `wss://host/v1?xi-api-key=${key}1`,
    extra: JSON.stringify({ api_key: `${key}2` }),
    headers: [{ name: 'Authorization', value: `${key}3` }],
    api_keys: [`${key}4`],
    note: `the same as ${key}4`,
    steps: [{ key: key.length > 8 ? 'Enter' : 'Escape' }],
  });
  const [before, after] = ['hidden-a', 'hidden-bb'].map((key) =>
    appWith({ nodes: [{ ...node('a'), property: settings(key) }] }),
  );
  const lines = (await diff(before!, after!)).slice(2).map((line) => line.trim());
  expect(lines).toHaveLength(6);
  expect(lines.join()).not.toContain('hidden');
  expect(lines.at(-1)).toBe('~ property.steps[0].key: "Escape" → "Enter"');
});
