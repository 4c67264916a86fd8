import { expect, test } from 'vitest';
import { appOf, at, edge, edited, errors, json, node, text, wires } from './fixtures/apps';
import { planEdit } from './plan-edit';

const group = (name: string) => ({ type: 'extension_group', addon: 'default_extension_group', name });
const rename = (path: string) => ({
  type: 'per_property' as const,
  rules: [{ path, conversion_mode: 'fixed_value' as const, value: 'hi' }],
});
const old = { graph: 'va.one' };
const withGroups = (rootKey: string, frames: string) =>
  appOf({
    'property.json': {
      own: 1,
      [rootKey]: {
        predefined_graphs: [
          {
            name: 'va.one',
            nodes: [node('a', { extension_group: 'g' }), node('b', { extension_group: 'g' }), group('g')],
            auto_start: true,
            connections: [
              {
                extension_group: 'g',
                extension: 'a',
                cmd: [
                  {
                    name: 'x',
                    dest: [{ extension_group: 'g', extension: 'b', msg_conversion: rename(`${rootKey}.name`) }],
                  },
                ],
                [frames]: [{ name: 'pcm', dest: [{ extension_group: 'g', extension: 'b' }] }],
              },
            ],
          },
        ],
      },
    },
  });

test.each([
  ['_ten', 'audio_frame'],
  ['rte', 'pcm_frame'],
])('an app under %s is edited in its own spelling', (rootKey, frames) => {
  const after = edited(
    withGroups(rootKey, frames),
    { op: 'add-node', in: old, name: 'c', addon: 'c' },
    { op: 'connect', in: old, edge: { ...edge('c', 'pcm', 'a'), kind: 'audio_frame' }, conversion: rename('ten.name') },
    {
      op: 'create-graph',
      name: 'va.two',
      body: JSON.stringify({
        nodes: [node('a'), node('b')],
        connections: [{ extension: 'b', cmd: [{ names: ['x', 'y'], source: at('a') }] }],
      }),
    },
  );
  const [one, two] = json(after)[rootKey].predefined_graphs;
  expect(one.nodes.slice(3)).toEqual([group('default'), node('c', { extension_group: 'default' })]);
  expect(one.connections[1]).toEqual({
    extension_group: 'default',
    extension: 'c',
    [frames]: [
      { name: 'pcm', dest: [{ extension_group: 'g', extension: 'a', msg_conversion: rename(`${rootKey}.name`) }] },
    ],
  });
  expect(two.nodes.filter(({ type }: any) => type === 'extension_group')).toHaveLength(1);
  expect(JSON.stringify(two)).not.toMatch(/"(graph|names|source)"/);
  expect(wires(after, 1)).toEqual(['a x b', 'a y b']);
  expect(errors(after)).toEqual([]);
});

test.each([
  ['_ten', 'audio_frame'],
  ['_nyra', 'audio_frame'],
  ['rte', 'pcm_frame'],
])('an app under %s upgrades to the current format', (rootKey, frames) => {
  const after = edited(withGroups(rootKey, frames), { op: 'upgrade' });
  const graph = {
    nodes: [node('a', { extension_group: 'g' }), node('b', { extension_group: 'g' })],
    connections: [
      {
        extension: 'a',
        cmd: [{ name: 'x', dest: [{ extension: 'b', msg_conversion: rename('ten.name') }] }],
        audio_frame: [{ name: 'pcm', dest: at('b') }],
      },
    ],
  };
  expect(text(after)).toBe(
    JSON.stringify({ own: 1, ten: { predefined_graphs: [{ name: 'va_one', graph, auto_start: true }] } }, null, 2),
  );
  expect(after.generation.current).toBe(true);
  expect(planEdit(after, { op: 'upgrade' }).changes).toEqual([]);
});

test('an old app keeps its spelling after its last connection has gone', () => {
  const after = edited(
    withGroups('_ten', 'audio_frame'),
    { op: 'remove-nodes', in: old, nodes: ['b'] },
    { op: 'connect', in: old, edge: edge('a', 'x', 'a') },
  );
  const a = { extension_group: 'g', extension: 'a' };
  expect(json(after)._ten.predefined_graphs[0].connections).toEqual([{ ...a, cmd: [{ name: 'x', dest: [a] }] }]);
});

test('upgrading moves graphs out of the manifest, nests its schema and respells imports', () => {
  const app = appOf({
    'manifest.json': {
      type: 'app',
      name: 'agent',
      version: '0.1.0',
      description: 'Talks',
      api: { property: { size: { type: 'int64' } }, required: ['size'] },
      predefined_graphs: [{ name: 'one', source_uri: 'one.json' }],
    },
    'one.json': {
      nodes: [node('a'), { type: 'subgraph', name: 's', source_uri: 's.json' }],
      connections: [{ extension: 'a', cmd: [{ name: 'x', dest: at('s:b') }] }],
    },
    's.json': { nodes: [node('b')] },
  });
  const after = edited(app, { op: 'upgrade' });
  expect(json(after, 'manifest.json').api).toEqual({
    property: { properties: { size: { type: 'int64' } }, required: ['size'] },
  });
  expect(json(after).ten.predefined_graphs).toEqual([{ name: 'one', graph: { import_uri: 'one.json' } }]);
  expect(wires(after)).toEqual(['a x s_b']);
  expect(errors(after)).toEqual([]);
});
