import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addon, fields, graph, makeApp, node, selector, wire } from '../format/fixtures/make-app';
import { portsOf } from '../graph/ports';
import { RULES, type Rule } from '../model/rules';
import { checkApp } from './check-app';
import {
  BROKEN,
  convert,
  dependency,
  fixed,
  manifest,
  one,
  two,
  typedPair,
  typedWith,
  wired,
} from './fixtures/broken-apps';

/** Faults that TEN refuses at two of its stages. */
const ALSO: Partial<Record<Rule, Rule>> = {
  'interface-schema': 'interface-unresolved',
  'import-exclusive': 'property-schema',
  'app-empty': 'property-schema',
  'conversion-rule': 'property-schema',
};

const summary = (files: Record<string, unknown>, extra = {}) =>
  checkApp(makeApp(files, extra)).map(({ severity, rule }) => `${severity} ${rule}`);

describe.each(Object.entries(BROKEN))('%s', (rule, [files, pointsAt]) => {
  const app = makeApp(files);
  const problems = checkApp(app);
  const problem = problems.find((item) => item.rule === rule);

  test('is all that is reported, at the offending text', () => {
    expect(problems.map((item) => item.rule).sort()).toEqual([rule, ALSO[rule as Rule] ?? []].flat().sort());
    expect(problem!.severity).toBe(RULES[rule as Rule]);
    const { text } = app.snapshot.files[problem!.file] as { text: string };
    const rest = text
      .split('\n')
      .slice(problem!.line - 1)
      .join('\n')
      .slice(problem!.column - 1);
    expect(rest.slice(0, pointsAt.length)).toBe(pointsAt);
    expect(problem!.message).not.toMatch(/undefined|hunter2/);
  });
});

test('the manual lists every rule with its severity', () => {
  const manual = readFileSync(new URL('../../docs/rules.md', import.meta.url), 'utf8');
  const listed = Array.from(manual.matchAll(/^\| `([a-z-]+)` +\| (error|warning|info)/gm), ([, rule, severity]) => [
    rule,
    severity,
  ]);
  expect(Object.fromEntries(listed)).toEqual(RULES);
});

test('a byte-order mark is a warning, and an unreadable file an error', () => {
  const file = (source: object) => summary({}, { files: { 'property.json': source } });
  expect(file({ status: 'read', text: '{}', encoding: 'utf-8-bom' })).toEqual(['warning file-encoding']);
  expect(file({ status: 'unreadable', reason: 'No permission.' })).toEqual(['error file-unreadable']);
});

test('an addon that is declared but not installed is only a warning', () => {
  expect(summary({ ...one({ addon: 'remote' }), ...manifest({ dependencies: [dependency] }) })).toEqual([
    'warning addon-missing',
  ]);
});

test('a broken addon marks only itself', () => {
  const app = makeApp({ ...wired(wire('a', 'b')), ...addon('bad', {}, { 'manifest.json': '{"type": ' }) });
  expect(app.addons.get('bad')?.broken).toBe('Its manifest.json is not valid JSON.');
  expect(app.graphs[0]!.flat.edges).toHaveLength(1);
  expect(checkApp(app)).toMatchObject([{ rule: 'json-syntax', file: 'ten_packages/extension/bad/manifest.json' }]);
});

test('repeated owners and flows are fine once any flow has a source', () => {
  const source = { extension: 'b', data: [{ name: 'x', source: [{ extension: 'a' }] }] };
  expect(summary(wired(wire('a', 'b'), wire('a', 'a'), source))).toEqual([]);
});

test('a conversion can make a message fit, and can spoil one', () => {
  const through = (...rules: unknown[]) =>
    summary(typedPair(wire('a', { extension: 'b', msg_conversion: convert(...rules) }, 'text', 'data')));
  expect(through(fixed('size', 3))).toEqual([]);
  expect(through(fixed('size', 0.5))).toEqual(['error msg-incompatible']);
  expect(through(fixed('ten.name', 'transcript'), fixed('size', 0.5))).toEqual([]);
});

test.each([
  ['rate', '16000', true],
  ['rate', '16000.0', false],
  ['rate', '1e3', false],
  ['rate', '2147483648', false],
  ['id', '18446744073709551615', true],
  ['id', '18446744073709551616', false],
  ['id', '-1', false],
  ['on', '"true"', false],
  ['voice', '"${env:VOICE|alloy}"', true],
])('%s written as %s is accepted: %s', (key, literal, accepted) => {
  const files: Record<string, unknown> = typedWith({ [key]: 'VALUE' });
  files['property.json'] = JSON.stringify(files['property.json']).replace('"VALUE"', literal);
  expect(summary(files)).toEqual(accepted ? [] : ['error node-property']);
});

test("settings are judged with the addon's defaults merged in", () => {
  const needy = (defaults: object) =>
    addon('needy', { property: fields({ key: 'string' }, 'key') }, { 'property.json': defaults });
  const app = one({ addon: 'needy' });
  expect(summary({ ...app, ...needy({}) })).toEqual(['error node-property']);
  expect(summary({ ...app, ...needy({ key: '${env:KEY}' }) }, { variables: ['KEY'] })).toEqual([]);
  expect(checkApp(makeApp({ ...app, ...needy({ key: '${env:KEY}' }) }))).toMatchObject([
    { rule: 'env-unset', node: 'a', file: 'ten_packages/extension/needy/property.json' },
  ]);
});

test('each generation is judged by its own rules', () => {
  const flat = addon('plain', { property: { rate: { type: 'int32' } }, required: ['rate'] });
  const nodes = [node('a', { property: { rate: 1 } })];
  expect(summary({ ...flat, 'property.json': { _nyra: { predefined_graphs: [{ name: 'a.b', nodes }] } } })).toEqual([
    'info old-generation',
  ]);
  expect(summary({ ...graph({ nodes }), ...flat })).toContain('error manifest-schema');
  expect(summary(graph({ nodes }, { name: 'a.b' }))).toEqual(['error property-schema']);
});

test('no value put anywhere in an app makes reading or checking throw', () => {
  const samples = Object.values(BROKEN).map(([files]) => files);
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom('__proto__', 'constructor', [null], { toString: 1 }, [[]]),
  );
  fc.assert(
    fc.property(fc.constantFrom(...samples), fc.nat(), junk, (sample, pick, value) => {
      const files = JSON.parse(JSON.stringify(sample));
      const slots: [any, string][] = [];
      const collect = (holder: any) => {
        for (const key of typeof holder === 'object' ? Object.keys(holder) : []) {
          slots.push([holder, key]);
          collect(holder[key]);
        }
      };
      collect(files);
      const [holder, key] = slots[pick % slots.length]!;
      holder[key] = value;
      const app = makeApp(files);
      for (const { body } of app.graphs) for (const item of body.nodes) portsOf(app, body, item);
      for (const problem of checkApp(app)) expect(Math.min(problem.line, problem.column)).toBeGreaterThan(0);
    }),
    { seed: 3, numRuns: 1500 },
  );
});

test('faults that only the spelling, a selector or a lone addon shows are found', () => {
  const rulesOf = (files: Record<string, unknown>) => checkApp(makeApp(files)).map(({ rule }) => rule);
  const sized = typedPair(wire('a', { extension: 'b', msg_conversion: convert(fixed('size', 7)) }, 'text', 'data'));
  const asFloat = JSON.stringify((sized as Record<string, unknown>)['property.json']).replace(':7', ':7.0');
  expect(rulesOf(sized)).toEqual([]);
  expect(rulesOf({ ...sized, 'property.json': asFloat })).toEqual(['msg-incompatible']);
  const twice = { extension: 'a', cmd: [{ name: 'ping', dest: [{ extension: 'b' }, { selector: 's' }] }] };
  expect(rulesOf(graph({ nodes: [...two, selector('s', 'b')], connections: [twice] }))).toEqual(['edge-duplicate']);
  const defaults = { 'property.json': { url: 'http://${env:HOST}/' } };
  expect(rulesOf({ ...manifest({ type: 'extension' }), ...defaults })).toEqual(['placeholder-embedded']);
});

test.each([
  ['${name}', 'warning'],
  ['${vault:KEY}', 'error'],
  ['${who}: ${what}', 'error'],
])('the setting %s is a placeholder that TEN cannot fill in, with the severity %s', (prompt, severity) => {
  expect(summary(one({ property: { prompt } }))).toEqual([`${severity} placeholder-invalid`]);
});
