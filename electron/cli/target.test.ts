import path from 'node:path';
import { expect, test } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { writeFiles } from '../../test/files';
import { loadTarget } from './target';

const nodes = [{ type: 'extension', name: 'a', addon: 'plain' }];
const entry = { name: 'sent', graph: { nodes, connections: [{ extension: 'gone', cmd: [] }] } };

test.each([
  ['one entry', entry],
  ['a list of entries', [entry]],
])('a file that holds %s of predefined_graphs is checked', async (_, held) => {
  const { app } = await loadTarget(path.join(writeFiles({ 'mail.json': held }), 'mail.json'));
  expect(checkApp(app).filter(({ severity }) => severity === 'error')).toMatchObject([
    { rule: 'endpoint-unknown', file: 'mail.json', graph: 'sent' },
  ]);
});
