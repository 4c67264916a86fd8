import path from 'node:path';
import { expect, test } from 'vitest';
import { addon, fields, graph, node, wire } from '../../../shared/format/fixtures/make-app';
import { patchbay, repo, writeFiles } from '../../../test/files';

const manifest = { type: 'app', name: 'demo', version: '1.0.0' };
const faulty = { nodes: [node('speaker')], connections: [wire('speaker', 'speakr')] };

async function check(target: string) {
  const { stdout, exitCode } = await patchbay(['check', target, '--json']);
  return { exitCode, problems: JSON.parse(stdout).problems };
}

test('an error gives exit 1, with its place and its graph', async () => {
  const app = writeFiles({ 'manifest.json': manifest, ...graph(faulty) });
  const message = 'The graph has no extension named "speakr". Did you mean "speaker"?';
  expect(await check(app)).toEqual({
    exitCode: 1,
    problems: [
      { severity: 'error', rule: 'endpoint-unknown', message, file: 'property.json', line: 22, column: 36, graph: 'g' },
    ],
  });
  expect((await patchbay(['check', '.'], { cwd: app })).stdout).toBe(
    `property.json:22:36: error endpoint-unknown: ${message}\n1 error.`,
  );
});

test('a warning gives exit 0, and goes once the nearest .env has the variable', async () => {
  const files = {
    'manifest.json': manifest,
    ...graph({ nodes: [node('a', { property: { key: '${env:PATCHBAY_TEST_KEY}' } })] }),
  };
  const folder = writeFiles(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [`my app/${name}`, content])),
  );
  const app = path.join(folder, 'my app');
  expect(await check(app)).toMatchObject({ exitCode: 0, problems: [{ rule: 'env-unset' }] });
  writeFiles({ '.env': 'export PATCHBAY_TEST_KEY="x" # ours\n' }, folder);
  expect(await check(app)).toEqual({ exitCode: 0, problems: [] });
});

test('the text tells each cause once and set-up apart, while the JSON has every place', async () => {
  const nodes = [node('a', { property: { id: '${env:PATCHBAY_TEST_ID}', url: 'a${env:B}' } })];
  const predefined_graphs = ['one', 'two'].map((name) => ({ name, graph: { nodes } }));
  const app = writeFiles({
    'manifest.json': manifest,
    ...addon('plain'),
    'property.json': { ten: { predefined_graphs } },
  });
  expect((await patchbay(['check', '.'], { cwd: app })).stdout.split('\n')).toEqual([
    expect.stringMatching(/^property.json:13:\d+: set-up env-unset: The variable PATCHBAY_TEST_ID is not set/),
    expect.stringMatching(/^ {2}also at 29:\d+$/),
    '',
    expect.stringMatching(/^property.json:14:\d+: warning placeholder-embedded \(graph one\)/),
    expect.stringMatching(/^ {2}also at property.json:30:\d+ \(graph two\)$/),
    '1 warning. 1 thing to set up.',
  ]);
  const unset = { severity: 'warning', rule: 'env-unset', setup: true };
  expect((await check(app)).problems).toMatchObject([unset, { graph: 'one' }, unset, { graph: 'two' }]);
});

test('a lone file is told by its content, and reported under its own name', async () => {
  const folder = writeFiles({
    'old copy.json': graph(faulty)['property.json'],
    'flow.json': faulty,
    'other.json': { colour: 1 },
  });
  for (const file of ['old copy.json', 'flow.json']) {
    expect((await check(path.join(folder, file))).problems).toMatchObject([
      { rule: 'endpoint-unknown', file },
      { rule: 'lone-file', file },
    ]);
  }
  expect(await patchbay(['check', path.join(folder, 'other.json')])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('is not a TEN'),
  });
});

test("an addon's defaults are held to its own api", async () => {
  const folder = writeFiles(
    addon('x', { property: fields({ rate: 'int32' }) }, { 'property.json': { rate: '${env:RATE|1}' } }),
  );
  expect((await check(path.join(folder, 'ten_packages/extension/x'))).problems).toMatchObject([
    { rule: 'node-property', file: 'property.json' },
  ]);
});

test('a path dependency that leads nowhere is a warning', async () => {
  const app = writeFiles({ 'manifest.json': { ...manifest, dependencies: [{ path: '../gone' }] } });
  expect(await check(app)).toMatchObject({ exitCode: 0, problems: [{ rule: 'dependency-path-missing' }] });
});

test('an app past a limit, and a path that does not exist, give exit 2', async () => {
  const app = writeFiles({
    'manifest.json': manifest,
    'property.json': `{"a":${'['.repeat(5000)}${']'.repeat(5000)}}`,
  });
  expect(await patchbay(['check', app])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('200 levels') });
  expect((await patchbay(['check', path.join(app, 'gone')])).exitCode).toBe(2);
});

test('the sample agent lacks only what the registry supplies', async () => {
  const { problems } = await check(path.join(repo, 'examples/voice-agent'));
  expect(problems.filter(({ rule, severity }: any) => rule !== 'addon-missing' || severity === 'error')).toEqual([]);
});
