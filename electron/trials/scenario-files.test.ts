import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../test/files';
import { listScenarios } from './scenario-files';

test.skipIf(process.platform === 'win32')('a scenario that links to another kind of file shows nothing of it', () => {
  const app = writeFiles({ '.env': 'KEY=hidden', 'trials/own.scenario.json': '{"version": 1}' });
  symlinkSync('../.env', path.join(app, 'trials/linked.scenario.json'));
  expect(listScenarios(app)).toEqual([
    { file: 'trials/linked.scenario.json', text: '', unreadable: expect.stringContaining('nor part of a TEN package') },
    { file: 'trials/own.scenario.json', text: '{"version": 1}' },
  ]);
});
