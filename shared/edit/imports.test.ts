import { describe, expect, test } from 'vitest';
import { at, edge, edited, errors, json, main, node, text, wires, withGraph, written } from './fixtures/apps';
import { locateNode } from './lookup';
import { planEdit } from './plan-edit';

test('an edit to an imported graph lands in that file, and a duplicate gets a body of its own', () => {
  const app = withGraph({ import_uri: 'graphs/main.json' }, { 'graphs/main.json': { nodes: [node('a'), node('b')] } });
  const connected = edited(app, { op: 'connect', in: main, edge: edge('a', 'x', 'b') });
  expect(text(connected)).toBe(text(app));
  expect(json(connected, 'graphs/main.json').connections).toHaveLength(1);
  const after = edited(
    connected,
    { op: 'duplicate-graph', graph: 'main', name: 'copy' },
    { op: 'remove-nodes', in: { graph: 'copy' }, nodes: ['b'] },
  );
  expect([wires(after, 0), wires(after, 1)]).toEqual([['a x b'], []]);
});

test('a graph whose import is missing or remote is not edited', () => {
  const add = { op: 'add-node', in: main, name: 'z', addon: 'z' } as const;
  const url = 'https://graphs.example/g.json';
  expect(() => planEdit(withGraph({ import_uri: url }, { [url]: { nodes: [] } }), add)).toThrow(
    'imported from the web',
  );
  expect(() => planEdit(withGraph({ import_uri: 'gone.json' }), add)).toThrow('cannot be edited');
});

describe('with a subgraph', () => {
  const inner = { graph: 'main', subgraphs: ['s'] };
  const app = withGraph(
    {
      nodes: [node('a'), { type: 'subgraph', name: 's', graph: { import_uri: 's.json' } }],
      connections: [
        {
          extension: 'a',
          cmd: [
            { name: 'x', dest: [{ subgraph: 's' }] },
            { name: 'y', dest: at('s_b') },
          ],
        },
      ],
    },
    { 's.json': { nodes: [node('b'), node('c')], exposed_messages: [{ type: 'cmd_in', name: 'x', extension: 'b' }] } },
  );

  test('renaming reaches the graph that addresses an inner node directly', () => {
    expect(wires(edited(app, { op: 'rename-node', in: inner, node: 'b', name: 'd' }))).toEqual(['a x s_d', 'a y s_d']);
    expect(wires(edited(app, { op: 'rename-node', in: main, node: 's', name: 't' }))).toEqual(['a x t_b', 'a y t_b']);
  });

  test('removing it removes both kinds of wire', () => {
    expect(written(edited(app, { op: 'remove-nodes', in: main, nodes: ['s'] }))).toEqual({
      nodes: [node('a')],
      connections: [],
    });
  });

  test('a message has to be exposed before it is connected', () => {
    const connect = { op: 'connect', in: main, edge: edge('s', 'z', 'a') } as const;
    expect(() => planEdit(app, connect)).toThrow('does not expose "z" as cmd_out');
    const after = edited(
      app,
      { op: 'expose', in: inner, node: 'c', kind: 'cmd', direction: 'out', name: 'z' },
      connect,
    );
    expect(wires(after)).toContain('s_c z a');
  });
});

describe('extracting a subgraph', () => {
  const app = withGraph({
    nodes: ['a', 'b', 'c', 'd'].map((name) => node(name)),
    connections: [
      { extension: 'a', cmd: [{ names: ['x', 'y'], dest: at('b', 'c', 'd') }] },
      {
        extension: 'c',
        cmd: [
          { name: 'inner', source: at('b') },
          { name: 'out', dest: at('d') },
        ],
      },
    ],
    exposed_messages: [{ type: 'cmd_in', name: 'poke', extension: 'b' }],
  });
  const extracted = edited(app, { op: 'extract-subgraph', in: main, nodes: ['b', 'c'], name: 's' });
  const unprefixed = (of: typeof app) =>
    wires(of)
      .map((wire) => wire.replace(/\b([st]_)+/g, ''))
      .sort();

  test('keeps every edge of the graph that runs', () => {
    expect(json(extracted, 'graphs/s.json').nodes).toEqual([node('b'), node('c')]);
    expect(unprefixed(extracted)).toEqual(wires(app));
    expect(written(extracted).exposed_messages).toEqual([{ type: 'cmd_in', name: 'poke', subgraph: 's' }]);
    expect(errors(extracted)).toEqual([]);
  });

  test('works on a subgraph node, and inside a subgraph', () => {
    const around = edited(extracted, { op: 'extract-subgraph', in: main, nodes: ['s'], name: 't' });
    const within = edited(extracted, {
      op: 'extract-subgraph',
      in: { graph: 'main', subgraphs: ['s'] },
      nodes: ['c'],
      name: 't',
    });
    for (const after of [around, within]) {
      expect(unprefixed(after)).toEqual(wires(app));
      expect(errors(after)).toEqual([]);
    }
  });
});

describe('an edge is taken as it runs', () => {
  const all = { type: 'selector', name: 'all', filter: { field: 'name', operator: 'regex', value: '^[bc]$' } };
  const flow = (name: string, ...dest: object[]) => ({ name, dest });
  const app = withGraph(
    {
      nodes: [node('a'), node('b'), node('c'), all, { type: 'subgraph', name: 's', graph: { import_uri: 's.json' } }],
      connections: [
        {
          extension: 'a',
          cmd: [flow('in', { subgraph: 's' }), flow('each', { selector: 'all' }), flow('lost', ...at('gone'))],
        },
      ],
    },
    {
      's.json': {
        nodes: [node('x'), node('y')],
        connections: [{ extension: 'x', cmd: [flow('on', ...at('y'))] }],
        exposed_messages: [{ type: 'cmd_in', name: 'in', extension: 'x' }],
      },
    },
  );

  test('into a subgraph, within it, and to a missing node', () => {
    const after = edited(
      app,
      { op: 'disconnect', in: main, edge: edge('a', 'in', 's_x') },
      { op: 'disconnect', in: main, edge: edge('s_x', 'on', 's_y') },
      { op: 'disconnect', in: main, edge: edge('a', 'lost', 'gone') },
      { op: 'connect', in: main, edge: edge('b', 'new', 's_y') },
    );
    expect([wires(after), errors(after)]).toEqual([['a each b', 'a each c', 'b new s_y'], []]);
    expect(locateNode(app, 'main', 's_y')).toEqual({ in: { graph: 'main', subgraphs: ['s'] }, node: 'y' });
  });

  test('but one of a selector is neither doubled nor removed with the others', () => {
    const each = { in: main, edge: edge('a', 'each', 'b') };
    expect(() => planEdit(app, { op: 'connect', ...each })).toThrow('edge-duplicate');
    expect(() => planEdit(app, { op: 'disconnect', ...each })).toThrow('from "a" to "c"');
  });
});

test('removing the last source flow warns of the repeats that TEN then stops merging', () => {
  const sends = (name: string) => ({ extension: 'a', cmd: [{ name, dest: at('b') }] });
  const app = withGraph({
    nodes: [node('a'), node('b'), node('c')],
    connections: [sends('x'), sends('y'), { extension: 'b', cmd: [{ name: 'z', source: at('c') }] }],
  });
  const warnings = [expect.stringContaining('"a" owns two connections')];
  expect(planEdit(app, { op: 'disconnect', in: main, edge: edge('c', 'z', 'b') }).warnings).toEqual(warnings);
  expect(planEdit(app, { op: 'remove-nodes', in: main, nodes: ['c'] }).warnings).toEqual(warnings);
  expect(planEdit(app, { op: 'disconnect', in: main, edge: edge('a', 'x', 'b') }).warnings).toEqual([]);
});
