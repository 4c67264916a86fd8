import { globSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { version } from '../../../package.json';
import { corpus, noCorpus, someOf, writeFiles } from '../../../test/files';
import { addon, apiOf, DONE, MANIFEST } from './fixtures/client';

const text = { type: 'string' };
const conversion = {
  type: 'per_property',
  rules: [{ path: 'origin', conversion_mode: 'fixed_value', value: 'till' }],
  keep_original: true,
};

/** One small app in the spelling of TEN 0.3, of Nyra, or of today. */
function shop(rootKey: '_ten' | '_nyra' | 'ten') {
  const block = (properties: object) => (rootKey === 'ten' ? { properties } : properties);
  const packages = rootKey === '_nyra' ? 'nyra_packages' : 'ten_packages';
  const at = (extension: string) => ({ ...(rootKey === '_ten' && { extension_group: 'floor' }), extension });
  const node = (name: string, addon: string, property?: object) => ({
    type: 'extension',
    name,
    addon,
    extension_group: 'floor',
    property,
  });
  const body = {
    nodes: [
      node('till', 'till_addon', { currency: 'EUR' }),
      node('north', 'store_addon'),
      node('south', 'store_addon'),
      node('lamp', 'lamp_addon'),
    ],
    connections: [{ ...at('till'), cmd: [{ name: 'order', dest: [{ ...at('north'), msg_conversion: conversion }] }] }],
  };
  return writeFiles({
    'manifest.json': MANIFEST,
    'property.json': {
      [rootKey]: {
        predefined_graphs: [{ name: 'main', auto_start: true, ...(rootKey === 'ten' ? { graph: body } : body) }],
      },
    },
    ...addon(
      'till_addon',
      {
        property: block({ currency: text }),
        cmd_out: [{ name: 'order', property: block({ item: text }), result: { property: block({ detail: text }) } }],
        data_in: [{ name: 'price', property: block({ cents: { type: 'uint32' } }) }],
      },
      packages,
    ),
    ...addon(
      'store_addon',
      { cmd_in: [{ name: 'order', property: block({ item: text }), result: { property: block({ detail: text }) } }] },
      packages,
    ),
    ...addon('lamp_addon', {}, packages),
  });
}

const wire = (extension: string) => ({ app: 'localhost', extension_group: 'floor', extension });

describe.each([
  ['/api/dev-server/v1', '_ten'],
  ['/api/designer/v1', '_nyra'],
  ['/api/designer/v1', 'ten'],
] as const)('%s on an app with the root key %s', (prefix, rootKey) => {
  test('version, addons and graphs are bare', async () => {
    const { get } = await apiOf(shop(rootKey), prefix);
    expect(await get('/version')).toMatchObject({ status: 200, json: { version, status: 'ok', data: { version } } });
    expect((await get('/addons/extensions')).json).toEqual([
      { name: 'lamp_addon' },
      { name: 'store_addon' },
      { name: 'till_addon' },
    ]);
    expect((await get('/graphs')).json).toEqual([{ auto_start: true, name: 'main' }]);
  });

  test('an unknown endpoint, an unknown graph and a missing app have their texts', async () => {
    const { get } = await apiOf(shop(rootKey), prefix);
    expect(await get('/nothing')).toMatchObject({
      status: 404,
      json: { message: `Endpoint '${prefix}/nothing' not found` },
    });
    expect(await get('/graphs/other/nodes')).toMatchObject({ status: 404, json: { status: 'fail' } });
    const empty = await apiOf(undefined, prefix);
    for (const reply of [await empty.get('/graphs'), await empty.put('/property'), await empty.put('/manifest')]) {
      expect(reply).toMatchObject({ status: 400, json: { message: 'Failed to find any app packages' } });
    }
  });

  test('nodes and connections have the defaults of the wire format', async () => {
    const { get } = await apiOf(shop(rootKey), prefix);
    const nodes = (await get('/graphs/main/nodes')).json;
    expect(nodes.status).toBe('ok');
    expect(nodes.data[0]).toEqual({
      addon: 'till_addon',
      name: 'till',
      extension_group: 'floor',
      app: 'localhost',
      api: {
        property: { currency: text },
        cmd_out: [
          {
            name: 'order',
            property: [{ name: 'item', attributes: text }],
            result: { property: [{ name: 'detail', attributes: text }] },
          },
        ],
        data_in: [{ name: 'price', property: [{ name: 'cents', attributes: { type: 'uint32' } }] }],
      },
      property: { currency: 'EUR' },
    });
    expect(nodes.data[3]).toEqual({
      addon: 'lamp_addon',
      name: 'lamp',
      extension_group: 'floor',
      app: 'localhost',
      api: {},
      property: null,
    });
    expect((await get('/graphs/main/connections')).json).toEqual({
      status: 'ok',
      data: [{ ...wire('till'), cmd: [{ name: 'order', dest: [{ ...wire('north'), msg_conversion: conversion }] }] }],
    });
  });

  test('compatible messages are those of the other nodes that declare them', async () => {
    const { post } = await apiOf(shop(rootKey), prefix);
    const order = { msg_type: 'cmd', msg_name: 'order' };
    expect(
      (await post('/messages/compatible', { ...wire('till'), graph: 'main', ...order, msg_direction: 'out' })).json,
    ).toEqual([
      { ...wire('north'), ...order, msg_direction: 'in' },
      { ...wire('south'), ...order, msg_direction: 'in' },
    ]);
  });

  test('PUT of a graph edits, a save writes, and the file gets only what its generation accepts', async () => {
    const { get, put, file } = await apiOf(shop(rootKey), prefix);
    const before = file();
    const node = (name: string, addon: string, property?: object) => ({
      name,
      addon,
      extension_group: 'floor',
      app: 'localhost',
      property,
    });
    // Nyra's form leaves the group off endpoints.
    const at = (extension: string) => (rootKey === '_nyra' ? { app: 'localhost', extension } : wire(extension));
    const reply = await put('/graphs/main', {
      auto_start: false,
      nodes: [node('till', 'till_addon'), node('bell', 'bell_addon', { rings: 1 })],
      connections: [{ ...at('till'), cmd: [{ name: 'ring', dest: [at('bell')] }] }],
    });
    expect(reply).toMatchObject({ status: 200, json: DONE });
    expect((await get('/graphs')).json).toEqual([{ auto_start: false, name: 'main' }]);
    expect(file()).toBe(before);

    expect(await put('/manifest')).toMatchObject({ status: 200 });
    expect(await put('/property')).toMatchObject({ status: 200 });
    const [saved] = JSON.parse(file())[rootKey].predefined_graphs;
    const { nodes, connections } = saved.graph ?? saved;
    const group = rootKey === '_ten' ? { extension_group: 'floor' } : {};
    expect(nodes[1]).toEqual({
      type: 'extension',
      name: 'bell',
      addon: 'bell_addon',
      extension_group: 'floor',
      property: { rings: 1 },
    });
    expect(connections).toEqual([
      { ...group, extension: 'till', cmd: [{ name: 'ring', dest: [{ ...group, extension: 'bell' }] }] },
    ]);
    expect(file()).not.toContain('localhost');
  });

  test('a node moves to another group with its wires', async () => {
    const { get, put } = await apiOf(shop(rootKey), prefix);
    const nodes = (await get('/graphs/main/nodes')).json.data;
    nodes[1].extension_group = 'cellar';
    expect(await put('/graphs/main', { nodes })).toMatchObject({ status: 200 });
    expect((await get('/graphs/main/connections')).json.data[0].cmd[0].dest).toMatchObject([
      { extension_group: 'cellar', extension: 'north' },
    ]);
  });
});

test.each([
  ['{"nodes": [', /not JSON, at 1:\d+/],
  [{ nodes: [{ name: 'till' }] }, /nodes\[0\]/],
  [{ nodes: [{ name: 'till', addon: 'till_addon', property: { currency: 7 } }] }, /currency.*node-property/],
  [{ connections: [{ extension: 'till', cmd: [{ name: 'order', dest: [{ extension: 'west' }] }] }] }, /'west'/],
  [
    {
      nodes: [
        { name: 'a', addon: 'x' },
        { name: 'a', addon: 'y' },
      ],
    },
    /already a node named "a"/,
  ],
])('a wrong graph is refused whole: %j', async (body, reason) => {
  const { put, backend } = await apiOf(shop('ten'));
  expect(await put('/graphs/main', body)).toMatchObject({
    status: 400,
    json: { status: 'fail', message: expect.stringMatching(reason) },
  });
  expect(backend.workspace.hasUnsavedEdits()).toBe(false);
});

test('a whole-graph PUT changes only the bytes that differ, and an open window is told', async () => {
  const source = `{"ten": {"predefined_graphs": [{"name": "main", "graph": {
\t"nodes": [{"type": "extension", "name": "a", "addon": "x", "property": {"gain": 1.0, "id": 9007199254740993, "voice": "old"}},
\t\t{"type": "extension", "name": "b", "addon": "x"}],
\t"connections": [{"extension": "b", "cmd": [{"names": ["on", "off"], "source": [{"extension": "a"}]}]}]}}]}}`;
  const { get, put, file, backend } = await apiOf(
    writeFiles({ 'manifest.json': MANIFEST, 'property.json': source, ...addon('x') }),
  );
  const events: string[] = [];
  backend.subscribe((name) => events.push(name));
  const listed = await get('/graphs/main/nodes');
  expect(listed.text).toContain('"gain":1.0,"id":9007199254740993');

  const nodes = listed.json.data;
  nodes[0].property.voice = 'new';
  const connections = (await get('/graphs/main/connections')).json.data;
  await put(
    '/graphs/main',
    JSON.stringify({ nodes, connections }).replace('"voice"', '"big":18446744073709551615,"voice"'),
  );
  await put('/property');
  expect(file()).toBe(source.replace('"old"', '"new", "big": 18446744073709551615'));
  expect(events).toContain('workspace.changed');
});

test.skipIf(noCorpus)('real graphs can be fetched and sent back, in both forms, without a change', async () => {
  const apps = globSync('**/tenapp/property.json', { cwd: corpus }).filter((file) => !file.includes('ten_packages'));
  expect(apps.length).toBeGreaterThan(20);
  for (const app of someOf(apps.sort())) {
    const { get, put, post, backend } = await apiOf(path.dirname(path.join(corpus, app)));
    for (const { graph_id, auto_start, graph } of (await post('/graphs')).json.data) {
      const [nodes, connections] = [
        await get(`/graphs/${graph_id}/nodes`),
        await get(`/graphs/${graph_id}/connections`),
      ];
      const early = await put(`/graphs/${graph_id}`, {
        auto_start,
        nodes: nodes.json.data,
        connections: connections.json.data,
      });
      expect([early.json, backend.workspace.hasUnsavedEdits()], `${app} ${graph_id}`).toEqual([DONE, false]);
      // This form saves, and the corpus is not ours to write.
      backend.workspace.save = async () => undefined;
      const current = await post('/graphs/update', { graph_id, auto_start, ...graph });
      expect([current.json, backend.workspace.hasUnsavedEdits()], `${app} ${graph_id}`).toEqual([DONE, false]);
    }
    await backend.dispose();
  }
});
