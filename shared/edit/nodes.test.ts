import { describe, expect, test } from 'vitest';
import type { AddonFolder } from '../model/snapshot';
import { appOf, at, edited, errors, json, main, node, text, wires, withGraph, written } from './fixtures/apps';
import { copyFragment } from './fragment';
import { planEdit } from './plan-edit';

const manifestOf = (name: string) => ({ type: 'extension', name, version: '1.2.3' });

describe('the manifest follows an added addon', () => {
  const files = {
    'manifest.json': { type: 'app', name: 'agent', version: '0.1.0', dependencies: [{ path: '../shared/listed' }] },
    '../shared/beside/manifest.json': manifestOf('beside'),
    '../shared/listed/manifest.json': manifestOf('listed'),
    'ten_packages/extension/own/manifest.json': manifestOf('own'),
    '../../opt/patchbay/addons/voice/manifest.json': manifestOf('voice'),
  };
  const addons: Partial<AddonFolder>[] = [
    { folder: '../shared/listed', origin: 'path' },
    { folder: 'ten_packages/extension/own' },
    { folder: '../../opt/patchbay/addons/voice', origin: 'bundled' },
    { folder: '../shared/beside', origin: 'nearby' },
  ];
  const app = withGraph({ nodes: [] }, files, addons);

  test.each([
    ['listed', []],
    ['own', [manifestOf('own')]],
    ['voice', [manifestOf('voice')]],
    ['beside', [{ path: '../shared/beside' }]],
  ])('%s, once', (addon, added) => {
    const after = edited(
      app,
      { op: 'add-node', in: main, name: 'a', addon },
      { op: 'add-node', in: main, name: 'b', addon },
    );
    expect(json(after, 'manifest.json').dependencies.slice(1)).toEqual(added);
  });

  test('or warns that it is nowhere', () => {
    const plan = planEdit(app, { op: 'add-node', in: main, name: 'a', addon: 'nowhere' });
    expect(plan.warnings).toEqual([expect.stringContaining('"nowhere" is not installed')]);
    expect(plan.changes.map(({ file }) => file)).toEqual(['property.json']);
  });
});

test.each([
  ['a', 'already a node'],
  ['two words', 'cannot name a node'],
  ['语音', 'cannot name a node'],
])('a node cannot be named "%s"', (name, message) => {
  const app = withGraph({ nodes: [node('a'), node('b')] });
  expect(() => planEdit(app, { op: 'add-node', in: main, name, addon: 'x' })).toThrow(message);
  expect(() => planEdit(app, { op: 'rename-node', in: main, node: 'b', name })).toThrow(message);
});

test('renaming follows the node into wires, exposed items and selectors, and warns of code', () => {
  const route = { to: 'tts', kind: 'data', name: 'say', file: 'boss/main.py', line: 7, column: 1 } as const;
  const app = withGraph(
    {
      nodes: [
        node('boss'),
        node('tts'),
        { type: 'selector', name: 'voices', filter: { or: [{ field: 'name', operator: 'exact', value: 'tts' }] } },
      ],
      connections: [
        {
          extension: 'boss',
          cmd: [
            { name: 'x', source: at('tts') },
            { name: 'y', dest: [{ selector: 'voices' }] },
          ],
        },
      ],
      exposed_messages: [{ type: 'cmd_in', name: 'z', extension: 'tts' }],
    },
    { 'boss/manifest.json': manifestOf('boss') },
    [{ folder: 'boss', code: { routes: [route], baseClasses: [] } }],
  );
  const rename = { op: 'rename-node', in: main, node: 'tts', name: 'voice' } as const;
  expect(planEdit(app, rename).warnings).toEqual([expect.stringContaining('boss/main.py:7')]);
  expect(text(edited(app, rename))).toBe(text(app).replace(/(?<!"addon": )"tts"/g, '"voice"'));
});

test("replacing keeps the name, the wires and neutral settings, and none of the vendor's", () => {
  const property = { dump: true, url: 'https://one.example', headers: { a: 'b' }, api_key: 'k', params: { key: 'k' } };
  const app = withGraph({
    nodes: [node('a'), node('tts', { property })],
    connections: [{ extension: 'a', cmd: [{ name: 'x', dest: at('tts') }] }],
  });
  const after = edited(app, { op: 'replace-node', in: main, node: 'tts', addon: 'other_tts' });
  expect(written(after).nodes[1]).toEqual(node('tts', { addon: 'other_tts', property: { dump: true } }));
  expect(wires(after)).toEqual(['a x tts']);
});

test('settings keep the spelling of their numbers through set, duplicate and paste', () => {
  const value = '{"id": 18446744073709551615, "gain": 1.0}';
  const app = edited(withGraph({ nodes: [node('a')] }), {
    op: 'set-property',
    in: main,
    node: 'a',
    path: ['params'],
    value,
  });
  const after = edited(
    app,
    { op: 'paste', in: main, fragment: copyFragment(app, main, ['a']) },
    { op: 'duplicate-graph', graph: 'main', name: 'copy' },
  );
  expect(text(after).match(/"id": 18446744073709551615,\s+"gain": 1\.0\n/g)).toHaveLength(4);
});

describe('paste', () => {
  const source = withGraph({
    nodes: [node('a'), node('b'), node('c')],
    connections: [{ extension: 'b', cmd: [{ names: ['x', 'y'], source: at('a', 'c') }] }],
  });
  const fragment = copyFragment(source, main, ['a', 'b']);

  test('brings the wires among the copied nodes, under free names', () => {
    const paste = { op: 'paste', in: main, fragment } as const;
    expect(planEdit(source, paste).added).toEqual(['a_2', 'b_2']);
    expect(wires(edited(source, paste))).toEqual([...wires(source), 'a_2 x b_2', 'a_2 y b_2'].sort());
  });

  test('takes on the app of the graph that it joins', () => {
    const after = edited(withGraph({ nodes: [node('z', { app: 'msgpack://127.0.0.1:8001/' })] }), {
      op: 'paste',
      in: main,
      fragment,
    });
    expect(wires(after)).toEqual(['a x b', 'a y b']);
    expect(errors(after)).toEqual([]);
  });

  test.each(['hello', '[]', '{"nodes": [1]}', ''])('refuses %j', (fragment) => {
    expect(() => planEdit(source, { op: 'paste', in: main, fragment })).toThrow('nothing to paste');
  });
});

test('graphs are created, renamed, started and deleted, even where there is no property.json', () => {
  const app = edited(
    appOf({}),
    { op: 'create-graph', name: 'one', body: JSON.stringify({ nodes: [node('a')] }) },
    { op: 'duplicate-graph', graph: 'one', name: 'two' },
    { op: 'create-graph', name: 'three' },
    { op: 'rename-graph', graph: 'two', name: 'second' },
    { op: 'set-auto-start', graph: 'three', autoStart: true },
    { op: 'delete-graph', graph: 'one' },
  );
  expect(json(app).ten.predefined_graphs).toEqual([
    { name: 'second', auto_start: false, graph: { nodes: [node('a')] } },
    { name: 'three', auto_start: true, graph: { nodes: [], connections: [] } },
  ]);
  expect(() => planEdit(app, { op: 'create-graph', name: 'three' })).toThrow('already a graph');
  expect(() => planEdit(app, { op: 'create-graph', name: 'a.b' })).toThrow('cannot name a graph');
});

test('strict JSON removes comments and trailing commas, and nothing inside a string', () => {
  const app = appOf({
    'property.json': '{\r\n  // why\r\n  "url": "http://a/*b*/,]", // note\r\n  "list": [1, /* two */ 2,],\r\n}',
  });
  expect(text(edited(app, { op: 'strict-json', file: 'property.json' }))).toBe(
    '{\r\n  "url": "http://a/*b*/,]",\r\n  "list": [1,  2]\r\n}',
  );
});

test('a file with broken syntax is not edited', () => {
  expect(() => planEdit(appOf({ 'property.json': '{"ten": ' }), { op: 'create-graph', name: 'a' })).toThrow(
    'not valid JSON',
  );
});
