import { expect, test } from 'vitest';
import { portsOf } from '../graph/ports';
import type { Edge } from '../model/app';
import { addon, graph, makeApp, node, selector, standard, subgraph, wire } from './fixtures/make-app';

const ids = (edges: Edge[]) => edges.map(({ id }) => id);
const first = (files: Record<string, unknown>) => makeApp(files).graphs[0]!;

test('an edge remembers every place that spells it', () => {
  const connections = [
    { extension: 'b', cmd: [{ names: ['left', 'ping'], source: [{ extension: 'a' }] }] },
    wire('a', 'b'),
  ];
  const { edges } = first(graph({ nodes: [node('a'), node('b')], connections })).body;
  expect(ids(edges)).toEqual(['a|cmd|left|b', 'a|cmd|ping|b']);
  expect(edges[1]!.origins.map(({ place, ...rest }) => [place.path.slice(4).join('/'), rest])).toEqual([
    ['connections/0/cmd/0/source/0', { spelling: 'source', nameIndex: 1 }],
    ['connections/1/cmd/0/dest/0', { spelling: 'dest' }],
  ]);
});

test.each(['ten', '_ten', 'rte', 'nyra', '_nyra'])('inline graphs under %s are read', (rootKey) => {
  const nodes = [node('a'), node('b')];
  const app = makeApp({
    'property.json': { [rootKey]: { predefined_graphs: [{ name: 'v.1', nodes, connections: [wire('a', 'b')] }] } },
  });
  expect(app.generation).toMatchObject({ rootKey, nestedGraphs: false, current: false });
  expect(ids(app.graphs[0]!.flat.edges)).toEqual(['a|cmd|ping|b']);
});

test("the first release's graphs are read from the manifest, with their groups and frame names", () => {
  const nodes = [
    node('a', { extension_group: 'x' }),
    node('a', { extension_group: 'y' }),
    { type: 'extension_group', name: 'x', addon: 'g' },
  ];
  const connections = [
    { ...wire('a', { extension: 'a', extension_group: 'y' }, 'pcm', 'pcm_frame'), extension_group: 'x' },
  ];
  const app = makeApp({ 'manifest.json': { predefined_graphs: [{ name: 'g', nodes, connections }] } });
  expect(app.readProblems).toEqual([]);
  expect(ids(app.graphs[0]!.flat.edges)).toEqual(['a|audio_frame|pcm|a#2']);
});

test('nested subgraphs flatten, with their exposed messages and properties', () => {
  const exposing = (target: object) => ({
    exposed_messages: [{ type: 'cmd_in', name: 'ping', ...target }],
    exposed_properties: [{ name: 'params', ...target }],
  });
  const { body, flat } = first({
    ...graph({
      nodes: [node('a'), subgraph('s', 'parts/outer.json', { property: { params: { voice: 'new' } } })],
      connections: [wire('a', { subgraph: 's' }), wire('s_t_y', 'a', 'back')],
    }),
    'parts/outer.json': { nodes: [subgraph('t', 'inner.json')], ...exposing({ subgraph: 't' }) },
    'parts/inner.json': {
      nodes: [node('x', { property: { params: { speed: 1 } } }), node('y')],
      connections: [wire('x', 'y')],
      ...exposing({ extension: 'x' }),
    },
  });
  expect(ids(body.edges)).toEqual(['a|cmd|ping|s', 's|cmd|back|a']);
  expect(ids(flat.edges)).toEqual(['a|cmd|ping|s_t_x', 's_t_y|cmd|back|a', 's_t_x|cmd|ping|s_t_y']);
  expect(flat.nodes[1]).toMatchObject({ name: 's_t_x', within: 's', place: { file: 'parts/inner.json' } });
  expect(flat.nodes[1]!.property).toEqual({ params: { voice: 'new' } });
});

test("an imported root graph's subgraphs are found from the app folder", () => {
  const { body, flat } = first({
    ...graph({ import_uri: 'file:///apps/demo/graphs/root.json' }),
    'graphs/root.json': { nodes: [subgraph('s', 'inner.json')] },
    'inner.json': { nodes: [node('x')] },
  });
  expect(body.place).toEqual({ file: 'graphs/root.json', path: [] });
  expect(flat.nodes.map(({ name }) => name)).toEqual(['s_x']);
});

test.each([
  ['(?i)^TTS', ['tts_1', 'tts_2']],
  ['_2', ['tts_2']],
  ['(?=tts)', []],
  ['^(a+)+$', []],
])('the selector pattern %s matches %j', (pattern, matches) => {
  const nodes = [node('tts_1'), node('tts_2'), node(`${'a'.repeat(60)}b`), node('m'), selector('all', pattern)];
  const { flat } = first(graph({ nodes, connections: [wire('m', { selector: 'all' })] }));
  expect(flat.edges.map(({ to }) => to)).toEqual(matches);
});

test('one name in two apps is two nodes', () => {
  const [here, there] = ['msgpack://a:1/', 'msgpack://b:1/'];
  const connections = [{ ...wire('n', { extension: 'n', app: there }), app: here }];
  const { flat } = first(graph({ nodes: [node('n', { app: here }), node('n', { app: there })], connections }));
  expect(flat.edges).toMatchObject([{ from: `n@${here}`, to: `n@${there}` }]);
});

test('an import cycle is a problem, and the rest of the graph still reads', () => {
  const app = makeApp({
    ...graph({ nodes: [subgraph('s', 'a.json')] }),
    'a.json': { nodes: [node('x'), subgraph('t', 'b.json')] },
    'b.json': { nodes: [subgraph('u', './a.json')] },
  });
  expect(app.readProblems).toMatchObject([
    { rule: 'import-uri', file: 'b.json', message: expect.stringContaining('a.json → b.json → a.json') },
  ]);
  expect(app.graphs[0]!.flat.nodes).toHaveLength(1);
});

test('subgraphs that double at every level are refused at 20,000 nodes', () => {
  const level = (depth: number) => ({
    nodes: depth === 40 ? [node('x')] : ['l', 'r'].map((name) => subgraph(name, `${depth + 1}.json`)),
  });
  const app = makeApp({
    ...graph(level(0)),
    ...Object.fromEntries(Array.from({ length: 41 }, (_, depth) => [`${depth}.json`, level(depth)])),
  });
  expect(app.readProblems).toMatchObject([{ rule: 'limit', message: expect.stringContaining('20,000 nodes') }]);
});

test('ports and roles show without ten_ai_base', () => {
  const app = makeApp({
    ...addon('vendor', standard('tts')),
    ...graph({ nodes: [node('a'), node('v', { addon: 'vendor' })], connections: [wire('a', 'v')] }),
  });
  const { body } = app.graphs[0]!;
  expect(body.nodes[1]).toMatchObject({ role: 'tts' });
  expect(portsOf(app, body, body.nodes[1]!)).toEqual(
    expect.arrayContaining([
      { kind: 'data', name: 'tts_text_input', direction: 'in', declared: true, connected: false },
      { kind: 'cmd', name: 'ping', direction: 'in', declared: false, connected: true },
    ]),
  );
});

test('a route in code is an inferred edge, unless the graph declares it too', () => {
  const code = ['go', 'ping'].map((name) => `cmd = Cmd.create("${name}")\ncmd.set_dests([Loc("", "", "b")])\n`);
  const { body } = first({
    ...addon('boss', {}, { 'go.py': code[0], 'ping.py': code[1] }),
    ...graph({ nodes: [node('a', { addon: 'boss' }), node('b')], connections: [wire('a', 'b')] }),
  });
  expect(body.edges.map(({ name, inferred }) => [name, inferred?.line])).toEqual([
    ['ping', undefined],
    ['go', 2],
  ]);
});

test.each([
  ['250,000 nodes', { nodes: Array.from({ length: 10_000 }, (_, index) => node(`n${index}`)) }, 25],
  ['1,000,000 edges', { nodes: [node('a')], connections: Array(400_000).fill({ extension: 'a' }) }, 2],
  ['1,000,000 repeated settings', { nodes: [{ ...node('a'), property: { words: Array(100_000).fill('x') } }] }, 11],
])('graphs that are each small enough are refused once the app has %s', (limit, body, fitting) => {
  const predefined_graphs = Array.from({ length: 300 }, (_, index) => ({
    name: `g${index}`,
    graph: { import_uri: 'large.json' },
  }));
  const app = makeApp({ 'property.json': { ten: { predefined_graphs } }, 'large.json': body });
  expect(app.graphs.filter(({ flat }) => flat.nodes.length > 0)).toHaveLength(fitting);
  expect(app.readProblems.filter(({ rule, message }) => rule === 'limit' && message.includes(limit))).toHaveLength(
    300 - fitting,
  );
});

test('a subgraph with many settings cannot be imported without end', () => {
  const property = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`k${index}`, index]));
  const nodes = Array.from({ length: 3000 }, (_, index) => ({
    type: 'subgraph',
    name: `s${index}`,
    graph: { import_uri: 'sub.json' },
  }));
  const app = makeApp({
    'property.json': { ten: { predefined_graphs: [{ name: 'main', graph: { nodes } }] } },
    'sub.json': { nodes: [{ ...node('a'), property }] },
  });
  expect(app.readProblems).toMatchObject([{ rule: 'limit', message: expect.stringContaining('repeated settings') }]);
});

test('a filter that is named after WebRTC is no transport', () => {
  const names = ['webrtc_vad_cpp', 'aec_webrtc', 'webrtc_gateway'];
  const { flat } = first(graph({ nodes: names.map((name) => node(name, { addon: name })) }));
  expect(flat.nodes.map(({ role }) => role)).toEqual(['other', 'other', 'transport']);
});
