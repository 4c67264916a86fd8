import { expect, test } from 'vitest';
import { addon, fields, graph, makeApp, node, selector } from '../format/fixtures/make-app';
import { fitEdge } from './fit';

test('a misfit through a selector names the field and the reason', () => {
  const app = makeApp({
    ...addon('out', {
      cmd_out: [{ name: 'go', property: fields({ n: 'float32' }), result: { property: fields({ ok: 'bool' }, 'ok') } }],
    }),
    ...addon('in', {
      cmd_in: [
        {
          name: 'go',
          property: { n: { type: 'int8' } },
          required: ['id'],
          result: { property: { ok: { type: 'bool' } } },
        },
      ],
    }),
    ...graph({ nodes: [node('a', { addon: 'out' }), node('b1'), node('b2', { addon: 'in' }), selector('all', 'b')] }),
  });
  expect(fitEdge(app, app.graphs[0]!.body, { from: 'a', to: 'all', kind: 'cmd', name: 'go' }).misfits).toEqual([
    { field: 'n', reason: 'is float32, but the receiver takes int8' },
    { field: 'id', reason: 'is not sent, but the receiver requires it' },
    { field: 'result.ok', reason: 'is optional, but the sender requires it' },
  ]);
});
