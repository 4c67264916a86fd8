import { expect, test } from 'vitest';
import { readApp } from '../../../shared/format/read-app';
import { completionsAt } from './completions';
import { offsetAt } from './offsets';
import { partAt } from './parts';

const nodes = '[{"type":"extension","name":"a","addon":"acme"},{"type":"extension","name":"b","addon":"acme"}]';
const api = {
  property: { properties: { rate: { type: 'int32' } } },
  cmd_out: [{ name: 'flush' }],
  cmd_in: [{ name: 'stop' }],
};
const BODY = ['ten', 'predefined_graphs', 0, 'graph'];

function appWith(body: string) {
  const read = (text: string) => ({ status: 'read', text, encoding: 'utf-8' }) as const;
  const text = `{"ten":{"predefined_graphs":[{"name":"g","graph":{${body}}}]}}`;
  const folder = 'ten_packages/extension/acme';
  const app = readApp({
    root: '/app',
    files: {
      'property.json': read(text.replace('‸', '')),
      [`${folder}/manifest.json`]: read(JSON.stringify({ type: 'extension', name: 'acme', version: '1.0.0', api })),
    },
    addons: [{ folder, origin: 'installed', language: 'python', code: { routes: [], baseClasses: [] } }],
    variables: ['KEY'],
  });
  return { app, cursor: text.indexOf('‸') };
}

test.each([
  ['an addon', '"nodes":[{"addon":"‸"}]', ['acme']],
  ['a setting, in text that does not parse yet', '"nodes":[{"addon":"acme","property":{"‸"}}]', ['rate']],
  ['a variable', '"nodes":[{"addon":"acme","property":{"key":"‸"}}]', ['${env:KEY}']],
  ['a node', `"nodes":${nodes},"connections":[{"extension":"a","cmd":[{"dest":[{"extension":"‸"}]}]}]`, ['a', 'b']],
  ['a sent message', `"nodes":${nodes},"connections":[{"extension":"a","cmd":[{"name":"‸"}]}]`, ['flush']],
  [
    'a received one',
    `"nodes":${nodes},"connections":[{"extension":"a","cmd":[{"names":["‸"],"source":[]}]}]`,
    ['stop'],
  ],
])('completes %s', (_, body, expected) => {
  const { app, cursor } = appWith(body);
  expect(completionsAt(app, 'property.json', cursor).map(({ text }) => text)).toEqual(expected);
});

test('the cursor picks out one wire of a flow that has several names and ends', () => {
  const flow = '{"names":["x","y"],"dest":[{"extension":"a"},{"extension":"b"}]}';
  const { app } = appWith(`"nodes":${nodes},"connections":[{"extension":"a","cmd":[${flow}]}]`);
  const at = (...steps: (string | number)[]) => partAt(app, { file: 'property.json', path: [...BODY, ...steps] });
  const wires = (...steps: (string | number)[]) =>
    at('connections', 0, 'cmd', 0, ...steps)
      ?.edges.map(({ name, to }) => name + to)
      .sort();
  expect(wires('dest', 1, 'extension')).toEqual(['xb', 'yb']);
  expect(wires('names', 1)).toEqual(['ya', 'yb']);
  expect(wires()).toHaveLength(4);
  expect(at('nodes', 1, 'addon')?.node?.name).toBe('b');
});

test('lines and columns find their offset whatever the line ends are', () => {
  const text = 'a\r\nb\nc\rd';
  expect([1, 2, 3, 4].map((line) => text[offsetAt(text, line, 1)])).toEqual(['a', 'b', 'c', 'd']);
  expect(offsetAt(text, 9, 1)).toBe(text.length);
});
