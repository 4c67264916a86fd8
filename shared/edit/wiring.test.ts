import { describe, expect, test } from 'vitest';
import type { Conversion } from '../model/api';
import { at, edge, edited, errors, main, node, text, wires, withGraph, written } from './fixtures/apps';
import { planEdit } from './plan-edit';

const nodes = ['a', 'b', 'c'].map((name) => node(name));
const wired = (...connections: object[]) => withGraph({ nodes, connections });
const rename: Conversion = { rules: [{ path: 'ten.name', conversion_mode: 'fixed_value', value: 'hello' }] };

describe('disconnect', () => {
  test('takes one name out of a list written under source', () => {
    const app = wired({ extension: 'b', cmd: [{ names: ['on_user_joined', 'on_user_left'], source: at('a') }] });
    expect(
      written(edited(app, { op: 'disconnect', in: main, edge: edge('a', 'on_user_left', 'b') })).connections,
    ).toEqual([{ extension: 'b', cmd: [{ names: ['on_user_joined'], source: at('a') }] }]);
  });

  test('leaves the other three of two names for two peers', () => {
    const app = wired({ extension: 'a', cmd: [{ names: ['x', 'y'], dest: at('b', 'c') }] });
    const after = edited(app, { op: 'disconnect', in: main, edge: edge('a', 'x', 'b') });
    expect(wires(after)).toEqual(['a x c', 'a y b', 'a y c']);
    expect(errors(after)).toEqual([]);
  });

  test('removes every place that an edge is written, and what that leaves empty', () => {
    const app = wired(
      { extension: 'a', cmd: [{ name: 'x', dest: at('b', 'b') }] },
      { extension: 'b', cmd: [{ name: 'x', source: at('a') }] },
    );
    expect(written(edited(app, { op: 'disconnect', in: main, edge: edge('a', 'x', 'b') })).connections).toEqual([]);
  });

  test('refuses an edge that is not there', () => {
    expect(() => planEdit(wired(), { op: 'disconnect', in: main, edge: edge('a', 'x', 'b') })).toThrow(
      'No connection carries',
    );
  });
});

describe('connect', () => {
  test('joins a flow in the spelling that it has', () => {
    const app = wired({
      extension: 'b',
      cmd: [
        { names: ['x', 'y'], source: at('a') },
        { name: 'z', source: at('a') },
      ],
    });
    const after = edited(
      app,
      { op: 'connect', in: main, edge: edge('a', 'w', 'b') },
      { op: 'connect', in: main, edge: edge('c', 'z', 'b') },
    );
    expect(written(after).connections).toEqual([
      {
        extension: 'b',
        cmd: [
          { names: ['x', 'y', 'w'], source: at('a') },
          { name: 'z', source: at('a', 'c') },
        ],
      },
    ]);
  });

  test('adds one edge, not one for each name of a list', () => {
    const app = wired({ extension: 'a', cmd: [{ names: ['x', 'y'], dest: at('b') }] });
    const after = edited(app, { op: 'connect', in: main, edge: edge('a', 'x', 'c') });
    expect(wires(after)).toEqual(['a x b', 'a x c', 'a y b']);
    expect(errors(after)).toEqual([]);
  });

  test('is undone to the byte by disconnect', () => {
    const app = wired({ extension: 'a', data: [{ name: 'x', dest: at('b') }] });
    for (const key of [edge('a', 'x', 'b'), edge('c', 'x', 'a')]) {
      expect(text(edited(app, { op: 'connect', in: main, edge: key }, { op: 'disconnect', in: main, edge: key }))).toBe(
        text(app),
      );
    }
  });

  test('never makes a selector own a connection', () => {
    const all = { type: 'selector', name: 'all', filter: { field: 'name', operator: 'regex', value: '^[ab]$' } };
    const after = edited(withGraph({ nodes: [...nodes, all] }), {
      op: 'connect',
      in: main,
      edge: edge('all', 'x', 'c'),
    });
    expect(written(after).connections).toEqual([
      { extension: 'c', cmd: [{ name: 'x', source: [{ selector: 'all' }] }] },
    ]);
    expect(wires(after)).toEqual(['a x c', 'b x c']);
  });

  test('refuses a duplicate, and a misfit with its field unless forced', () => {
    const manifest = (name: string, list: string, type: string) => ({
      [`${name}/manifest.json`]: {
        type: 'extension',
        name,
        version: '1.0.0',
        api: { [list]: [{ name: 'x', property: { properties: { size: { type } } } }] },
      },
    });
    const app = withGraph({ nodes }, { ...manifest('a', 'cmd_out', 'string'), ...manifest('b', 'cmd_in', 'int64') }, [
      { folder: 'a' },
      { folder: 'b' },
    ]);
    const connect = { op: 'connect', in: main, edge: edge('a', 'x', 'b') } as const;
    expect(() => planEdit(app, connect)).toThrow(/"size" is string.*int64/);
    expect(() => planEdit(edited(app, { ...connect, force: true }), connect)).toThrow('already connected');
  });
});

describe('a conversion', () => {
  test.each([
    { extension: 'b', cmd: [{ names: ['x', 'y'], source: at('a') }] },
    { extension: 'a', cmd: [{ names: ['x', 'y'], dest: at('b', 'c') }] },
    { extension: 'a', cmd: [{ names: ['x'], dest: at('b', 'c') }] },
    { extension: 'a', cmd: [{ name: 'x', dest: at('b') }] },
  ])('is written where TEN allows one, for %j', (connection) => {
    const app = wired(connection);
    const after = edited(app, { op: 'set-conversion', in: main, edge: edge('a', 'x', 'b'), conversion: rename });
    const converted = (of: typeof app) =>
      of.graphs[0]!.body.edges.filter(({ conversion }) => conversion).map(({ id }) => id);
    expect(wires(after)).toEqual(wires(app));
    expect(converted(after)).toEqual(['a|cmd|x|b']);
    expect(errors(after)).toEqual([]);
    expect(converted(edited(after, { op: 'set-conversion', in: main, edge: edge('a', 'x', 'b') }))).toEqual([]);
  });
});

describe('in a graph of several apps', () => {
  const [one, two] = ['msgpack://127.0.0.1:8001/', 'msgpack://127.0.0.1:8002/'];
  const app = withGraph({
    nodes: [node('a', { app: one }), node('b', { app: one }), node('b', { app: two })],
    connections: [
      {
        app: one,
        extension: 'a',
        cmd: [
          {
            name: 'x',
            dest: [
              { app: one, extension: 'b' },
              { app: two, extension: 'b' },
            ],
          },
        ],
      },
    ],
  });

  test('a node is told from its namesake', () => {
    expect(wires(edited(app, { op: 'remove-nodes', in: main, nodes: [`b@${two}`] }))).toEqual(['a x b']);
    expect(wires(edited(app, { op: 'rename-node', in: main, node: `b@${two}`, name: 'c' }))).toEqual([
      'a x b',
      'a x c',
    ]);
  });

  test('new nodes and endpoints get an app', () => {
    const after = edited(
      app,
      { op: 'add-node', in: main, name: 'd', addon: 'd' },
      { op: 'connect', in: main, edge: edge('d', 'y', `b@${two}`) },
    );
    expect(written(after).connections[1]).toEqual({
      app: one,
      extension: 'd',
      cmd: [{ name: 'y', dest: [{ app: two, extension: 'b' }] }],
    });
    expect(errors(after)).toEqual([]);
  });
});
