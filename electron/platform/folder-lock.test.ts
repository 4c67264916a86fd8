import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder, writeFiles } from '../../test/files';
import { withFolderLock, withFolderLocksSync } from './folder-lock';

const bundle = path.join(scratchFolder(), 'lock.cjs');
beforeAll(() => {
  const entryPoints = [path.join(import.meta.dirname, 'folder-lock.ts')];
  buildSync({ entryPoints, outfile: bundle, bundle: true, platform: 'node' });
});

function otherProcess(folder: string, code: string) {
  const script = `const fs = require('fs'), locked = (task) => require(process.argv[1]).withFolderLocksSync([process.cwd()], task); ${code}`;
  const child = spawn(process.execPath, ['-e', script, bundle], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test('processes that count under the lock lose no count', async () => {
  const folder = writeFiles({ count: '0' });
  const count = `for (let i = 0; i < 100; i++) locked(() => fs.writeFileSync('count', String(+fs.readFileSync('count') + 1)));`;
  await Promise.all([1, 2, 3, 4].map(() => once(otherProcess(folder, count), 'exit')));
  expect([readdirSync(folder), readFileSync(path.join(folder, 'count'), 'utf8')]).toEqual([['count'], '400']);
});

test('a lock is waited for, and is free as soon as its holder is killed', async () => {
  const folder = scratchFolder();
  const holder = otherProcess(folder, `locked(() => { fs.writeSync(1, 'held'); fs.readSync(0, Buffer.alloc(1)); });`);
  await once(holder.stdout, 'data');
  const [onLine, task] = [vi.fn(), vi.fn(async () => 'done')];
  const waiting = withFolderLock(folder, { onLine }, task);
  expect([onLine.mock.calls.length, task.mock.calls.length]).toEqual([1, 0]);
  holder.kill('SIGKILL');
  expect([await waiting, readdirSync(folder)]).toEqual(['done', []]);
});

test('a lock from another machine holds until it is no longer touched', async () => {
  const folder = scratchFolder();
  const lock = path.join(folder, '.patchbay.7-1-00000000-00000000.lock');
  writeFileSync(lock, '');
  const task = vi.fn(async () => undefined);
  const waiting = withFolderLock(folder, { onLine() {} }, task);
  expect(task).not.toHaveBeenCalled();
  utimesSync(lock, 0, 0);
  await waiting;
  expect(readdirSync(folder)).toEqual([]);
});

test('a task that throws, even in a nested lock, leaves the folder free', () => {
  const folder = scratchFolder();
  const fail = () => withFolderLocksSync([folder], () => JSON.parse('{'));
  expect(() => withFolderLocksSync([folder], fail)).toThrow(SyntaxError);
  expect(readdirSync(folder)).toEqual([]);
});
