import { readFileSync } from 'node:fs';
import path from 'node:path';
import { applyPatch } from 'diff';
import { execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { wires } from '../../../shared/edit/fixtures/apps';
import { addon, graph, node, wire } from '../../../shared/format/fixtures/make-app';
import { copySample, patchbay, writeFiles } from '../../../test/files';
import { propertyWith, smallApp } from '../../workspace/fixtures/opened';
import { loadApp } from '../../workspace/load';

const edit = (app: string, ...words: string[]) => patchbay(['edit', app, '--graph', 'voice_agent', ...words]);
const property = (app: string) => readFileSync(path.join(app, 'property.json'), 'utf8');

test('each operation saves its change', async () => {
  const app = copySample();
  for (const words of [
    'add spare flite_tts',
    'rename spare second',
    'replace second espeak_tts',
    'set second params.tilt -1.0',
    'connect main_control second data tts_text_input',
    'disconnect main_control tts data tts_flush',
    'remove stt',
  ]) {
    const { exitCode, stdout, stderr } = await edit(app, ...words.split(' '));
    expect([exitCode, stdout], stderr).toEqual([0, expect.stringContaining('+++ b/property.json')]);
  }
  const after = await loadApp(app);
  expect(after.graphs[0]!.flat.nodes.at(-1)).toMatchObject({ name: 'second', addon: 'espeak_tts' });
  expect(property(app)).toContain('"tilt": -1.0');
  expect(wires(after).filter((wire) => /second|stt|tts_flush/.test(wire))).toEqual([
    'main_control tts_text_input second',
  ]);
});

test('replace names the wires that the new addon does not declare', async () => {
  const app = writeFiles({
    'manifest.json': { type: 'app', name: 'demo', version: '1.0.0' },
    ...addon('beeper', { cmd_in: [{ name: 'hush' }] }),
    ...graph({ nodes: [node('a'), node('b', { addon: 'beeper' })], connections: [wire('a', 'b', 'hush')] }),
  });
  const { stderr } = await patchbay(['edit', app, '--graph', 'g', '--dry-run', 'replace', 'b', 'plain']);
  expect(stderr).toBe('warning: The cmd "hush" from "a" to "b" breaks: plain does not declare it.');
});

test('a dry run prints the patch that the real run applies', async () => {
  const app = copySample();
  const before = property(app);
  const { stdout } = await edit(app, '--dry-run', 'remove', 'llm');
  expect(property(app)).toBe(before);
  await edit(app, 'remove', 'llm');
  expect(applyPatch(before, `${stdout}\n`)).toBe(property(app));
});

test.each([
  ['remove ttss', 'Did you mean "tts"?'],
  ['remove', 'remove NODE'],
  ['explode tts', 'no operation "explode"'],
  ['set tts params.voice slt', 'not JSON'],
  ['set tts dump "yes"', 'node-property'],
  ['connect stt tts sound x', 'KIND must be'],
])('"%s" is a wrong call and writes nothing', async (words, message) => {
  const app = copySample();
  const before = property(app);
  const { exitCode, stdout, stderr } = await edit(app, ...words.split(' '));
  expect([exitCode, stdout, stderr, property(app)]).toEqual([2, '', expect.stringContaining(message), before]);
});

test('a value that TEN would refuse is saved with a warning when it is forced', async () => {
  const { exitCode, stderr } = await edit(copySample(), '--force', 'set', 'tts', 'dump', '"yes"');
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/^warning: .*dump.*node-property/)]);
});

test('a broken file is refused at its fault', async () => {
  const { exitCode, stderr } = await edit(writeFiles({ 'property.json': '{\n  "ten": oops\n}' }), 'remove', 'a');
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('property.json:2:10')]);
});

test('git applies the patch of a line that starts with a byte-order mark', async () => {
  const nodes = [{ type: 'extension', name: 'a', addon: 'a', property: { speed: 1 } }];
  const files = { 'property.json': `\ufeff${propertyWith({ nodes }).replace(/\s/g, '')}` };
  const [app, copy] = [smallApp(files), smallApp(files)];
  const { stdout } = await patchbay(['edit', app, '--graph', 'main', 'set', 'a', 'speed', '2']);
  execaSync('git', ['apply'], { cwd: copy, input: `${stdout}\n` });
  expect(property(copy)).toBe(property(app));
  expect(property(copy)).toContain('"speed":2');
});

describe('beside a literal secret', () => {
  const settings = { first: 1, api_key: 'hidden-1', after: 1, middle: 1, before: 1, token: 'hidden-2' };
  const text = propertyWith({ nodes: [{ type: 'extension', name: 'a', addon: 'a', property: settings }] });
  const set = (app: string, ...words: string[]) => patchbay(['edit', app, '--graph', 'main', 'set', 'a', ...words]);

  test.each(['first', 'after', 'before'])(
    'the patch that sets "%s" leaves it out, and git applies it',
    async (name) => {
      const [app, copy] = [smallApp({ 'property.json': text }), smallApp({ 'property.json': text })];
      const { stdout, stderr } = await set(app, name, '2');
      expect(stdout).not.toMatch(/hidden|•/);
      execaSync('git', ['apply', ...(stderr.match(/--unidiff-zero/) ?? [])], { cwd: copy, input: `${stdout}\n` });
      expect([property(copy), property(app)]).toEqual(Array(2).fill(text.replace(`"${name}": 1`, `"${name}": 2`)));
    },
  );

  test('a new setting goes above a secret that comes last, so git applies its patch', async () => {
    const [app, copy] = [smallApp({ 'property.json': text }), smallApp({ 'property.json': text })];
    const { stdout, stderr } = await set(app, 'speed', '2');
    expect(stdout + stderr).not.toMatch(/hidden|•/);
    execaSync('git', ['apply', '--unidiff-zero'], { cwd: copy, input: `${stdout}\n` });
    expect(property(copy)).toBe(property(app));
    expect(property(app)).toMatch(/"speed": 2,\s+"token"/);
  });

  test.each([
    ['changes it', text, 'api_key'],
    ['is on its line', text.replace(/\s/g, ''), 'api_keys'],
  ])('an edit that %s masks it, and says so', async (_, before, name) => {
    const app = smallApp({ 'property.json': before });
    const { stdout, stderr } = await set(app, name, '"hidden-3"');
    expect(stdout + stderr).not.toContain('hidden');
    expect([stdout, stderr]).toEqual([expect.stringContaining('•'), expect.stringContaining('cannot be applied')]);
    expect(property(app)).toContain('hidden-3');
  });
});
