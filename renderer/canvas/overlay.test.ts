import { expect, test } from 'vitest';
import { type EdgeKey, edgeId, type GraphBody } from '../../shared/model/app';
import type { LiveNode } from '../core/run/live';
import { liveOverlay } from './overlay';

const place = { file: 'property.json', path: [] };
const line = (from: string, to: string): EdgeKey => ({ from, to, kind: 'data', name: 'line' });
const extension = (id: string) =>
  ({ type: 'extension', id, name: id, addon: 'a', role: 'other', property: {}, place }) as const;
const bodyOf = (nodes: GraphBody['nodes'], edges: EdgeKey[]): GraphBody => ({
  place,
  nodes,
  edges: edges.map((key) => ({ ...key, id: edgeId(key), origins: [] })),
  exposedMessages: [],
  exposedProperties: [],
});

const inner = bodyOf([extension('one'), extension('two')], [line('one', 'two')]);
const outer = bodyOf(
  [
    ...['ear', 'left', 'right'].map(extension),
    { type: 'selector', id: 'both', name: 'both', filter: {}, matches: ['left', 'right'], place },
    { type: 'subgraph', id: 'sub', name: 'sub', importUri: 'sub.json', property: {}, body: inner, place },
  ],
  [line('ear', 'both'), line('ear', 'sub')],
);
const node = (state: LiveNode['state']): LiveNode => ({ state, addon: 'a', dropped: {} });
const seen = [
  line('ear', 'left'),
  line('ear', 'right'),
  line('ear', 'sub_one'),
  line('sub_one', 'sub_two'),
  line('left', 'ear'),
];
const run = {
  nodes: { ear: node('running'), sub_one: node('failed'), sub_two: node('running') },
  edges: Object.fromEntries(seen.map((key) => [edgeId(key), { ...key, count: 2, dropped: 0, active: false }])),
};

test('a run of the flattened graph is painted on the selectors and subgraphs that stand for it', () => {
  const { nodeNames, wires, observed } = liveOverlay(outer, [], run);
  expect(nodeNames.get('sub')).toBe('sub_one');
  expect(wires.get(edgeId(line('ear', 'both')))?.count).toBe(4);
  expect(wires.get(edgeId(line('ear', 'sub')))?.count).toBe(2);
  expect(observed).toEqual([line('left', 'ear')]);
});

test('inside a subgraph, only its own traffic shows', () => {
  const { nodeNames, wires, observed } = liveOverlay(inner, ['sub'], run);
  expect([...nodeNames.keys()]).toEqual(['one', 'two']);
  expect([...wires.keys()]).toEqual([edgeId(line('one', 'two'))]);
  expect(observed).toEqual([]);
});
