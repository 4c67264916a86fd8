import { expect, test } from 'vitest';
import { addon, graph, node, subgraph, wire } from '../../../shared/format/fixtures/make-app';
import { patchbay, writeFiles } from '../../../test/files';

const manifest = { 'manifest.json': { type: 'app', name: 'demo', version: '1.0.0' } };

test('the JSON has the flattened nodes, and marks the routes found in code', async () => {
  const app = writeFiles({
    ...manifest,
    ...addon('boss', {}, { 'extension.py': 'cmd = Cmd.create("go")\ncmd.set_dests([Loc("", "", "s_x")])\n' }),
    ...graph({ nodes: [node('a', { addon: 'boss' }), subgraph('s', 'inner.json')], connections: [wire('s_x', 'a')] }),
    'inner.json': { nodes: [node('x')] },
  });
  expect(JSON.parse((await patchbay(['graph', app, '--format', 'json'])).stdout)).toEqual({
    graphs: [
      {
        name: 'g',
        nodes: [
          { name: 'a', addon: 'boss' },
          { name: 's_x', addon: 'plain' },
        ],
        edges: [
          { from: 's_x', to: 'a', kind: 'cmd', name: 'ping' },
          { from: 'a', to: 's_x', kind: 'cmd', name: 'go', inferred: true },
        ],
      },
    ],
  });
  expect(await patchbay(['graph', app, '--graph', 'h'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('There are: g'),
  });
});

test('names are text in Mermaid and in SVG', async () => {
  const name = '<b>"x"&\u0007';
  const app = writeFiles({
    ...manifest,
    ...graph({ nodes: [node('end'), node(name)], connections: [wire('end', name, '<i>|')] }),
  });
  expect((await patchbay(['graph', app, '--format', 'mermaid'])).stdout.split('\n')).toEqual([
    'flowchart LR',
    '  g0n0["end<br/>plain"]',
    '  g0n1["#60;b#62;#34;x#34;#38;#7;<br/>plain"]',
    '  g0n0 -->|"cmd: #60;i#62;#124;"| g0n1',
  ]);
  const svg = (await patchbay(['graph', app, '--format', 'svg'])).stdout;
  expect(svg).toMatch(/^<svg .*>end<.*(&#60;|&lt;)b(&#62;|&gt;).*<\/svg>$/s);
  for (const raw of ['<b>', '<i>', '\u0007']) expect(svg).not.toContain(raw);
});

test('a broken file is refused at the fault, and a missing import is named', async () => {
  const broken = await patchbay(['graph', writeFiles({ ...manifest, 'property.json': '{\n  "ten": }' })]);
  expect(broken).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining('property.json:2:10') });
  const partial = await patchbay([
    'graph',
    writeFiles({ ...manifest, ...graph({ nodes: [subgraph('s', 'gone.json')] }) }),
  ]);
  expect(partial).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('gone.json does not exist') });
});
