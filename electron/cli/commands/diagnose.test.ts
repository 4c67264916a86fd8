import path from 'node:path';
import { expect, test } from 'vitest';
import { WrittenLog } from '../../../shared/ten-log/fixtures/written-log';
import { patchbay, writeFiles } from '../../../test/files';
import { scriptedRun } from '../../runner/trace/fixtures/scripted-run';

test('names the cause in a log with its line, masks the keys of the app, and is quiet for a healthy log', async () => {
  const bad = new WrittenLog('json').start().voiceError('unauthorized for plain-words-key', -1000);
  const nodes = [{ type: 'extension', name: 'mouth', addon: 'acme', property: { api_key: 'plain-words-key' } }];
  const root = writeFiles({
    'bad.log': bad.text,
    'good.log': new WrittenLog().start().turn().stop().text,
    'property.json': { ten: { predefined_graphs: [{ name: 'shop', graph: { nodes } }] } },
  });
  const [found, healthy, neither] = await Promise.all([
    patchbay(['diagnose', path.join(root, 'bad.log'), '--app', path.join(root, 'property.json'), '--json']),
    patchbay(['diagnose', path.join(root, 'good.log')]),
    patchbay(['diagnose', path.join(root, 'property.json')]),
  ]);
  const message = 'The chain stopped at mouth, whose vendor refused its key: unauthorized for ••••••••.';
  expect(JSON.parse(found.stdout)).toMatchObject({ findings: [{ message, node: 'mouth', line: bad.lines.length }] });
  expect(healthy.stdout).toMatch(/^No fault found in \d+ lines, with 1 spoken turn\./);
  expect(neither.stderr).toContain('property.json is neither a Patchbay recording nor a TEN log');
  expect([found, healthy, neither].map(({ exitCode }) => exitCode)).toEqual([1, 0, 2]);
});

test('names the cause in a recording once, however many turns it silenced', async () => {
  const run = scriptedRun();
  for (const turn of [1, 2]) {
    run.emit({ type: 'turn', turn, phase: 'start' });
    run.send('main data tts_text_input tts', { property: { text: 'Hi' } });
    run.send('tts data error', { property: { message: '401 Unauthorized' } });
    run.emit({ type: 'turn', turn, phase: 'end', outcome: 'silent' });
  }
  const root = writeFiles({ 'a.jsonl': await run.saved(false) });
  await run.trace.close();
  const { stdout, exitCode } = await patchbay(['diagnose', path.join(root, 'a.jsonl')]);
  expect(stdout.trim()).toBe(
    'a.jsonl, turn 1: The chain stopped at tts, whose vendor refused its key: 401 Unauthorized.',
  );
  expect(exitCode).toBe(1);
});
