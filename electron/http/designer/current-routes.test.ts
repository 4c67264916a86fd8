import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { repo, writeFiles } from '../../../test/files';
import { addon, apiOf, DONE, MANIFEST } from './fixtures/client';

const item = (type: string) => ({ name: 'order', property: { properties: { item: { type } }, required: ['item'] } });
const extension = (name: string, addon: string) => ({ type: 'extension', name, addon });
const exposed = [{ type: 'cmd_in', name: 'order', extension: 'shelf' }];

function shop() {
  const nodes = [
    { ...extension('till', 'till_addon'), property: { key: '${env:SHOP_KEY}' } },
    extension('north', 'store_addon'),
    extension('counter', 'count_addon'),
    { type: 'subgraph', name: 'depot', graph: { import_uri: 'depot.json' } },
    { type: 'selector', name: 'stores', filter: { field: 'name', operator: 'exact', value: 'north' } },
  ];
  const connections = [{ extension: 'till', cmd: [{ name: 'order', dest: [{ subgraph: 'depot' }] }] }];
  return writeFiles({
    'manifest.json': MANIFEST,
    'property.json': {
      ten: { uri: 'msgpack://127.0.0.1:8001/', predefined_graphs: [{ name: 'main', graph: { nodes, connections } }] },
    },
    'depot.json': { nodes: [extension('shelf', 'store_addon')], exposed_messages: exposed },
    '.env': 'SHOP_KEY=planted-key-12345\n',
    ...addon('till_addon', { cmd_out: [item('string')] }),
    ...addon('store_addon', { cmd_in: [item('string')] }),
    ...addon('count_addon', { cmd_in: [item('int32')] }),
    'ten_packages/extension/store_addon/property.json': { open: true },
  });
}

const graph_id = 'main';
const savedGraph = (text: string) => JSON.parse(text).ten.predefined_graphs[0];

test('/graphs shows extensions, subgraphs and selectors, and no value of a variable', async () => {
  const root = shop();
  const { post } = await apiOf(root);
  const { json, text } = await post('/graphs');
  const [{ graph, ...rest }] = json.data;
  expect(rest).toEqual({ graph_id, name: 'main', auto_start: false, base_dir: root });
  expect(graph.nodes[0]).toEqual({
    ...extension('till', 'till_addon'),
    api: { cmd_out: [item('string')] },
    property: { key: '${env:SHOP_KEY}' },
    is_installed: true,
  });
  expect(graph.nodes[3].graph).toMatchObject({
    import_uri: 'depot.json',
    graph: { nodes: [{ name: 'shelf' }], exposed_messages: exposed },
  });
  expect(graph.nodes[4]).toMatchObject({ type: 'selector', filter: { value: 'north' }, messages: [] });
  expect(graph.connections).toEqual([{ extension: 'till', cmd: [{ name: 'order', dest: [{ subgraph: 'depot' }] }] }]);
  expect((await post('/graphs/nodes', { graph_id })).json.data).toEqual(graph.nodes);
  expect((await post('/graphs/connections', { graph_id })).json.data).toEqual(graph.connections);
  expect(text).not.toContain('planted');
});

test('an edit that could not be saved is not written by a later request', async () => {
  const root = shop();
  const { post, file, backend } = await apiOf(root);
  const add = (name: string) => post('/graphs/nodes/add', { graph_id, name, addon: 'store_addon' });
  chmodSync(path.join(root, 'property.json'), 0o444);
  expect([(await add('refused')).status, backend.workspace.hasUnsavedEdits()]).toEqual([400, false]);
  chmodSync(path.join(root, 'property.json'), 0o644);
  expect((await add('accepted')).json).toEqual(DONE);
  expect([file().includes('refused'), file().includes('accepted')]).toEqual([false, true]);
});

test('node edits are on disk at once', async () => {
  const { post, file } = await apiOf(shop());
  const before = file();
  const south = () => savedGraph(file()).graph.nodes.find(({ name }: any) => name === 'south');
  const request = { graph_id, name: 'south', addon: 'store_addon' };

  expect((await post('/graphs/nodes/add', { ...request, property: { a: 1, b: 2 } })).json).toEqual(DONE);
  expect(await post('/graphs/nodes/add', request)).toMatchObject({ status: 400 });
  await post('/graphs/nodes/property/update', { ...request, property: { b: 3 } });
  expect(south().property).toEqual({ b: 3 });
  await post('/graphs/nodes/replace', { ...request, addon: 'count_addon', property: { c: 4 } });
  expect(south()).toMatchObject({ addon: 'count_addon', property: { c: 4 } });
  expect(await post('/graphs/nodes/delete', request)).toMatchObject({ status: 404 });
  await post('/graphs/nodes/delete', { ...request, addon: 'count_addon' });
  expect(file()).toBe(before);

  await post('/graphs/auto-start', { graph_id, auto_start: true });
  expect(savedGraph(file()).auto_start).toBe(true);
  expect(await post('/graphs/auto-start', { graph_id: 'other', auto_start: true })).toMatchObject({
    status: 404,
    json: { status: 'fail' },
  });
});

test('connection edits are checked, and take the form that the playground sends too', async () => {
  const { post, file } = await apiOf(shop());
  const before = file();
  const dests = () => savedGraph(file()).graph.connections[0].cmd[0].dest;
  const request = {
    graph_id,
    src: { extension: 'till' },
    dest: { extension: 'north' },
    msg_type: 'cmd',
    msg_names: ['order'],
  };
  const msg_conversion = {
    type: 'per_property',
    rules: [{ path: 'item', conversion_mode: 'fixed_value', value: 'tea' }],
  };

  expect(await post('/graphs/connections/add', { ...request, dest: { extension: 'counter' } })).toMatchObject({
    status: 400,
    json: { message: expect.stringContaining('"item"') },
  });
  expect((await post('/graphs/connections/add', request)).json).toEqual(DONE);
  await post('/graphs/connections/msg_conversion/update', { ...request, msg_conversion });
  expect(dests()).toEqual([{ subgraph: 'depot' }, { extension: 'north', msg_conversion }]);
  await post('/graphs/connections/delete', {
    graph_id,
    src_extension: 'till',
    dest_extension: 'north',
    msg_type: 'cmd',
    msg_name: 'order',
  });
  expect(file()).toBe(before);
});

test('/graphs/update keeps subgraphs and selectors, and the flattened form cannot reach into them', async () => {
  const { post, put, get, file } = await apiOf(shop());
  const flat = (await get('/graphs/main/nodes')).json.data;
  expect(flat.map(({ name }: any) => name)).toContain('depot_shelf');
  expect(await put('/graphs/main', { nodes: flat.filter(({ name }: any) => name !== 'depot_shelf') })).toMatchObject({
    status: 400,
  });

  const connections = [{ extension: 'north', cmd: [{ names: ['order'], source: [{ extension: 'till' }] }] }];
  const exposed_messages = [{ type: 'cmd_in', name: 'order', extension: 'north' }];
  const nodes = [
    { name: 'till', addon: 'till_addon' },
    { name: 'north', addon: 'store_addon' },
  ];
  expect((await post('/graphs/update', { graph_id, nodes, connections, exposed_messages })).json).toEqual(DONE);
  const { graph } = savedGraph(file());
  expect(graph.nodes.map(({ name }: any) => name)).toEqual(['till', 'north', 'depot', 'stores']);
  expect(graph).toMatchObject({
    exposed_messages,
    connections: [{ extension: 'till', cmd: [{ name: 'order', dest: [{ extension: 'north' }] }] }],
  });
});

test('compatible messages, addons, schemas and defaults', async () => {
  const root = shop();
  const { post } = await apiOf(root);
  const order = { msg_type: 'cmd', msg_name: 'order' };
  const fits = (await post('/messages/compatible', { graph_id, extension: 'till', ...order, msg_direction: 'out' }))
    .json.data;
  expect(fits).toContainEqual({ extension: 'north', ...order, msg_direction: 'in' });
  expect(fits.map(({ extension }: any) => extension)).not.toContain('counter');

  const api = { cmd_in: [item('string')] };
  const url = path.join(root, 'ten_packages/extension/store_addon');
  expect((await post('/apps/addons', { base_dir: '.' })).json.data).toHaveLength(3);
  expect((await post('/apps/addons', { base_dir: root, addon_name: 'store_addon' })).json.data).toEqual([
    { type: 'extension', name: 'store_addon', url, api },
  ]);
  expect((await post('/extensions/schema', { app_base_dir: root, addon_name: 'store_addon' })).json.data).toEqual({
    schema: api,
  });
  expect((await post('/extensions/property/get', { base_dir: '.', addon_name: 'store_addon' })).json.data).toEqual({
    property: { open: true },
  });
  expect(await post('/extensions/schema', { app_base_dir: root, addon_name: 'none' })).toMatchObject({ status: 404 });
});

test('only the open app can be loaded, reloaded or read', async () => {
  const [root, other] = [shop(), shop()];
  const { post } = await apiOf(root);
  expect((await post('/apps/load', { base_dir: '.' })).json.data).toEqual({ app_uri: 'msgpack://127.0.0.1:8001/' });
  writeFiles(addon('late_addon'), root);
  await post('/apps/reload');
  expect((await post('/apps/addons', { base_dir: root })).json.data).toHaveLength(4);
  for (const route of ['/apps/load', '/apps/reload', '/apps/addons', '/extensions/property/get']) {
    expect(await post(route, { base_dir: other, addon_name: 'store_addon' }), route).toMatchObject({ status: 404 });
  }
  for (const route of ['/env-var', '/file-content', '/dir-list'])
    expect(await post(route), route).toMatchObject({ status: 404 });
});

test('/property/validate judges a text by itself', async () => {
  const { post, file } = await apiOf(shop());
  expect((await post('/property/validate', { property_json_str: file() })).json.data).toEqual({
    is_valid: true,
    error_message: null,
  });
  expect(
    (await post('/property/validate', { property_json_str: '{"ten": {"predefined_graphs": 1}}' })).json.data,
  ).toEqual({
    is_valid: false,
    error_message: expect.stringMatching(/^1:\d+: .*predefined_graphs/),
  });
});

const logging = (handler: object) => ({
  log: {
    handlers: [
      {
        matchers: [{ level: 'info' }],
        formatter: { type: 'plain' },
        emitter: { type: 'console', config: { stream: 'stdout' } },
        ...handler,
      },
    ],
  },
});

test.each([
  [logging({}), undefined],
  [logging({ emitter: { type: 'otlp', config: { endpoint: 'http://127.0.0.1:4317' } } }), undefined],
  [{ path_timeout: { out_path: 5 }, services: { api: { port: 80 } } }, undefined],
  [logging({ matchers: [{ level: 'trace' }] }), 'off, debug, info, warn, error'],
  [logging({ matchers: [{ category: '' }] }), 'is empty'],
  [logging({ formatter: { type: 'xml' } }), 'plain, json'],
  [logging({ emitter: { type: 'file', config: { stream: 'stdout' } } }), 'has no "path"'],
  [{ log: { handlers: [] } }, 'is empty'],
  [{ log: { level: 2 } }, 'may not have the key "level"'],
  [{ services: { api: { port: 70_000 } } }, 'at most 65535'],
  [{ path_timeout: '5s' }, 'a whole number or an object'],
])('/property/validate on the runtime settings %j says %s', async (ten, fault) => {
  const { post } = await apiOf(undefined);
  const { data } = (await post('/property/validate', { property_json_str: JSON.stringify({ ten }) })).json;
  expect(data).toEqual({ is_valid: !fault, error_message: fault ? expect.stringContaining(fault) : null });
});

test("/manifest/validate holds a text to today's schema", async () => {
  const { post } = await apiOf(undefined);
  const verdict = async (text: string) => (await post('/manifest/validate', { manifest_json_str: text })).json.data;
  const manifest = (more: object) => JSON.stringify({ type: 'extension', name: 'a', version: '1.0.0', ...more });
  expect(await verdict(manifest({ dependencies: [{ path: '../elsewhere' }] }))).toEqual({
    is_valid: true,
    error_message: null,
  });
  for (const [text, fault] of [
    [manifest({ version: '1' }), /^1:\d+: "version"/],
    [manifest({ api: { property: { rate: { type: 'int32' } } } }), /move it under "properties"/],
    ['{"type": "app",}', /^1:15: /],
    ['', /^1:1: /],
  ] as const) {
    expect(await verdict(text)).toEqual({ is_valid: false, error_message: expect.stringMatching(fault) });
  }
});

test('/apps lists the open app, and /apps/scripts the names of its scripts', async () => {
  expect((await (await apiOf(undefined)).get('/apps')).json).toEqual({ status: 'ok', data: { app_info: [] } });
  const root = shop();
  const { get, post } = await apiOf(root);
  expect((await get('/apps')).json.data.app_info).toEqual([{ base_dir: root, app_uri: 'msgpack://127.0.0.1:8001/' }]);
  expect((await post('/apps/scripts', { base_dir: root })).json.data).toEqual({});
  writeFiles({ 'manifest.json': { ...MANIFEST, scripts: { start: 'bin/start', build: 'make' } } }, root);
  expect((await post('/apps/scripts', { base_dir: root })).json.data).toEqual({ scripts: ['start', 'build'] });
  expect((await post('/apps/scripts', { base_dir: path.dirname(root) })).status).toBe(404);
});

test('/graphs gives `source` and `names` as they are written, and sending them back changes nothing', async () => {
  const connections = [
    {
      extension: 'north',
      cmd: [{ names: ['order', 'cancel'], source: [{ extension: 'till' }] }],
      data: [{ name: 'stock', dest: [{ extension: 'till' }] }],
    },
  ];
  const nodes = [extension('till', 'till_addon'), extension('north', 'store_addon')];
  const property = { ten: { predefined_graphs: [{ name: 'main', graph: { nodes, connections } }] } };
  const { post, file } = await apiOf(writeFiles({ 'property.json': property }, shop()));
  const before = file();
  expect((await post('/graphs')).json.data[0].graph.connections).toEqual(connections);
  expect((await post('/graphs/update', { graph_id, nodes, connections })).json).toEqual(DONE);
  expect(file()).toBe(before);
});

test('numbers reach the file as they were sent, in settings and in conversions', async () => {
  const { post, file } = await apiOf(shop());
  const update = (property: string) =>
    post(
      '/graphs/nodes/property/update',
      `{"graph_id":"main","name":"north","addon":"store_addon","property":${property}}`,
    );
  await update('{"id":18446744073709551615,"gain":1,"rate":2.0}');
  await update('{"id":18446744073709551614,"gain":1.0,"rate":2}');
  const rule = '{"path":"at","conversion_mode":"fixed_value","value":9007199254740993}';
  await post(
    '/graphs/connections/add',
    `{"graph_id":"main","src":{"extension":"till"},"dest":{"extension":"north"},"msg_type":"data","msg_names":["x"],"msg_conversion":{"rules":[${rule}]}}`,
  );
  const saved = file().replace(/\s/g, '');
  expect(saved).toContain('{"id":18446744073709551614,"gain":1.0,"rate":2.0}');
  expect(saved).toContain(rule);
});

test('a node may get a required setting later, but not a wrong one', async () => {
  const api = { property: { properties: { key: { type: 'string' } }, required: ['key'] } };
  const { post } = await apiOf(
    writeFiles({
      'manifest.json': MANIFEST,
      'property.json': { ten: { predefined_graphs: [{ name: 'main', graph: {} }] } },
      ...addon('locked', api),
    }),
  );
  const request = { graph_id, name: 'safe', addon: 'locked' };
  expect((await post('/graphs/nodes/add', request)).json).toEqual(DONE);
  expect((await post('/graphs/nodes/property/update', { ...request, property: { key: 1 } })).status).toBe(400);
});

test('a request sees what a script has just written', async () => {
  const root = shop();
  const { post, file } = await apiOf(root);
  const write = (text: string) => writeFileSync(path.join(root, 'property.json'), text);
  write(file().replace('"ten"', '"mine": 1, "ten"'));
  expect((await post('/graphs/auto-start', { graph_id, auto_start: true })).json).toEqual(DONE);
  expect([JSON.parse(file()).mine, savedGraph(file()).auto_start]).toEqual([1, true]);
  write('{\n oops');
  expect(await post('/graphs')).toMatchObject({ status: 400, text: expect.stringContaining('property.json:2:2') });
});

test('docs/openapi.json is what the server publishes (UPDATE_DOCS=1 writes it, for Biome to format)', async () => {
  const { json } = await (await apiOf(undefined)).get('/openapi.json');
  const file = path.join(repo, 'docs/openapi.json');
  if (process.env.UPDATE_DOCS) writeFileSync(file, JSON.stringify(json));
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(json);
  const references = JSON.stringify(json).match(/"\$ref":"#[^"]*"/g) ?? [];
  for (const reference of new Set(references)) expect(json).toHaveProperty(reference.slice(10, -1).split('/'));
});
