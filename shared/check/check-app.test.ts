import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyChanges } from '../edit/apply';
import { planEdit } from '../edit/plan-edit';
import { addon, fields, graph, makeApp, node, selector, standard, subgraph, wire } from '../format/fixtures/make-app';
import { readApp } from '../format/read-app';
import { portsOf } from '../graph/ports';
import { checkApp } from './check-app';
import { RULES, type Rule } from './rules';

const two = [node('a'), node('b')];
const wired = (...connections: unknown[]) => graph({ nodes: two, connections });
const one = (more: object) => graph({ nodes: [node('a', more)] });
const manifest = (more: object) => ({ 'manifest.json': { type: 'app', name: 'demo', version: '1.0.0', ...more } });
const dependency = { type: 'extension', name: 'remote', version: '1.0' };
const [here, there] = ['msgpack://a:1/', 'msgpack://b:1/'];
const inner = { 'inner.json': { nodes: [node('x')] } };
const convert = (...rules: unknown[]) => ({ type: 'per_property', rules });
const fixed = (path: string, value: unknown) => ({ path, conversion_mode: 'fixed_value', value });
const typed = addon('typed', {
  property: fields({ rate: 'int32', on: 'bool', id: 'uint64', voice: 'string' }),
  data_out: [{ name: 'text', property: fields({ size: 'string' }) }],
  data_in: [{ name: 'text', property: fields({ size: 'int64' }) }, { name: 'transcript' }],
});
const typedPair = (...connections: unknown[]) => ({
  ...typed,
  ...graph({ nodes: two.map((item) => ({ ...item, addon: 'typed' })), connections }),
});
const typedWith = (property: object) => ({ ...typed, ...one({ addon: 'typed', property }) });

/** For each rule: files that break it, and the start of the text that it must point at. */
const BROKEN: Record<
  Exclude<Rule, 'file-unreadable' | 'file-encoding' | 'dependency-path-missing'>,
  [Record<string, unknown>, string]
> = {
  'json-syntax': [{ 'property.json': '{\n  "a": 1,\n}' }, ',\n}'],
  'property-schema': [one({ colour: 'red' }), '"colour"'],
  'manifest-schema': [manifest({ description: 'Plain' }), '"Plain"'],
  'interface-schema': [
    { ...addon('x', { interface: [{ import_uri: 'i.json' }] }, { 'i.json': { oops: 1 } }) },
    '"oops"',
  ],
  'lock-schema': [{ 'manifest-lock.json': { version: 0, packages: [] } }, '0,'],
  shape: [
    { ...graph({ import_uri: 'g.json' }), 'g.json': { nodes: [{ type: 'extension', name: 'a' }] } },
    '{\n      "type"',
  ],
  'package-location': [addon('x', {}, { 'manifest.json': { type: 'extension', name: 'y', version: '1.0.0' } }), '"y"'],
  'dependency-duplicate': [manifest({ dependencies: [dependency, dependency] }), '{'],
  'api-message-duplicate': [addon('x', { cmd_in: [{ name: 'go' }, { name: 'go' }] }), '"go"'],
  'graph-name-duplicate': [
    {
      ...addon('plain'),
      'property.json': { ten: { predefined_graphs: [1, 2].map(() => ({ name: 'g', graph: { nodes: two } })) } },
    },
    '"g"',
  ],
  'import-exclusive': [{ ...inner, ...graph({ import_uri: 'inner.json', nodes: two }) }, '"import_uri"'],
  'import-uri': [graph({ import_uri: 'gone.json' }), '"gone.json"'],
  'app-empty': [one({ app: '' }), '""'],
  'app-mixed': [graph({ nodes: [node('a', { app: here }), node('b')] }), '"b"'],
  'app-localhost': [one({ app: 'localhost' }), '"localhost"'],
  'app-missing': [
    graph({
      nodes: [node('a', { app: here }), node('b', { app: here })],
      connections: [{ ...wire('a', 'b'), app: here }],
    }),
    '"b"',
  ],
  'app-unexpected': [wired(wire('a', { extension: 'b', app: here })), '"msgpack'],
  'flow-name': [wired({ extension: 'a', cmd: [{ name: 'x', names: ['y'], dest: [{ extension: 'b' }] }] }), '"names"'],
  'conversion-rule': [wired(wire('a', { extension: 'b', msg_conversion: convert() })), '[]'],
  'exposed-property-target': [graph({ nodes: two, exposed_properties: [{ name: 'p', extension: 'c' }] }), '{'],
  'selector-unknown': [wired(wire('a', { selector: 'all' })), '"all"'],
  'subgraph-unknown': [wired(wire('a', { subgraph: 's' })), '"s"'],
  'subgraph-message-not-exposed': [
    {
      ...inner,
      ...graph({ nodes: [node('a'), subgraph('s', 'inner.json')], connections: [wire('a', { subgraph: 's' })] }),
    },
    '{',
  ],
  'subgraph-property-not-exposed': [
    { ...inner, ...graph({ nodes: [subgraph('s', 'inner.json', { property: { p: 1 } })] }) },
    '"p"',
  ],
  'sync-stop-multi-app': [
    graph({ nodes: [node('a', { app: here }), node('b', { app: there })] }, { sync_stop_before_deinit: true }),
    'true',
  ],
  'node-duplicate': [{ ...inner, ...graph({ nodes: [subgraph('s', 'inner.json'), node('s_x')] }) }, '"s_x"'],
  'no-extension': [graph({ nodes: [] }), '[]'],
  'endpoint-unknown': [wired(wire('a', 'nobody')), '"nobody"'],
  'connection-duplicate': [wired(wire('a', 'b'), wire('a', 'b', 'other')), '"a"'],
  'flow-duplicate': [wired({ extension: 'a', cmd: [...wire('a', 'b').cmd!, ...wire('a', 'a').cmd!] }), '"ping"'],
  'result-conversion-non-cmd': [
    wired(
      wire(
        'a',
        { extension: 'b', msg_conversion: { ...convert(fixed('x', 1)), result: convert(fixed('y', 1)) } },
        'ping',
        'data',
      ),
    ),
    '"result"',
  ],
  'addon-missing': [one({ addon: 'plane' }), '"plane"'],
  'msg-incompatible': [typedPair(wire('a', 'b', 'text', 'data')), '{'],
  'interface-unresolved': [
    addon('x', { interface: [{ import_uri: 'i.json' }] }, { 'i.json': { interface: [{ import_uri: './i.json' }] } }),
    '"./i.json"',
  ],
  'node-property': [typedWith({ rate: '${env:RATE|16000}' }), '"${env:RATE'],
  'placeholder-invalid': [one({ property: { voice: '${VOICE}' } }), '"${VOICE}"'],
  limit: [{ 'property.json': `${'['.repeat(201)}${']'.repeat(201)}` }, '[]'],
  'edge-duplicate': [
    wired({ extension: 'a', cmd: [{ name: 'ping', dest: [{ extension: 'b' }, { extension: 'b' }] }] }),
    '{',
  ],
  'route-target-missing': [
    {
      ...addon('boss', {}, { 'main.py': 'cmd = Cmd.create("go")\ncmd.set_dests([Loc("", "", "tts")])' }),
      ...one({ addon: 'boss' }),
    },
    '"a"',
  ],
  'env-unset': [one({ property: { params: { key: '${env:KEY}' } } }), '"${env:KEY}"'],
  'placeholder-embedded': [one({ property: { url: 'https://${env:HOST}/v1' } }), '"https://'],
  'secret-literal': [one({ property: { api_key: 'hunter2' } }), '"hunter2"'],
  'tts-audio-unrouted': [
    {
      ...addon('voice', standard('tts')),
      ...addon('my_rtc'),
      ...graph({ nodes: [node('tts', { addon: 'voice' }), node('rtc', { addon: 'my_rtc' })] }),
    },
    '"tts"',
  ],
  'message-misspelt': [typedPair(wire('a', 'b', 'transcirpt', 'data')), '"transcirpt"'],
  'message-unspoken': [
    {
      ...addon('plain'),
      ...addon('a_tool', { cmd_out: [{ name: 'tool_register' }], cmd_in: [{ name: 'tool_call' }] }),
      ...graph({
        nodes: [node('a'), node('b', { addon: 'a_tool' })],
        connections: [wire('a', 'b', 'tts_text_input', 'data')],
      }),
    },
    '{',
  ],
  'selector-empty': [graph({ nodes: [node('a'), selector('none', '^z')] }), '{'],
  'subgraph-unexpanded': [
    {
      'inner.json': {
        nodes: two,
        connections: [{ extension: 'a', cmd: [{ name: 'x', source: [{ extension: 'b' }] }] }],
      },
      ...graph({ nodes: [subgraph('s', 'inner.json')] }),
    },
    '"source"',
  ],
  'exposed-message-target': [
    graph({ nodes: two, exposed_messages: [{ type: 'cmd_in', name: 'p', extension: 'c' }] }),
    '{',
  ],
  'import-not-fetched': [graph({ import_uri: 'https://graphs.invalid/g.json' }), '"https:'],
  'key-duplicate': [{ 'property.json': '{"a": 1, "a": 2}' }, '"a": 1'],
  'old-generation': [
    { ...addon('plain'), 'property.json': { _ten: { predefined_graphs: [{ name: 'va.one', nodes: two }] } } },
    '"_ten"',
  ],
};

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

  test.each(problem?.fixes ?? [])('is mended by $label', ({ edit }) => {
    const mended = checkApp(readApp(applyChanges(app.snapshot, planEdit(app, edit).changes)));
    expect(mended.filter((item) => item.rule === rule || item.severity === 'error')).toEqual([]);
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
