import { expect, test } from 'vitest';
import type { OpenApp } from '../../../shared/contract/workspace';
import { applyChanges } from '../../../shared/edit/apply';
import type { FileChange } from '../../../shared/model/edit';
import { Replica } from './replica';
import { textOf } from './text';

const insert = (file: string, offset: number, text: string): FileChange[] => [
  { file, edits: [{ offset, length: 0, text }] },
];

/** Sets up a window, and a backend that answers one call at a time and only after a tick. */
async function setUp(refuse?: string) {
  const read = (text: string) => ({ status: 'read', text, encoding: 'utf-8' }) as const;
  let backend: OpenApp = {
    snapshot: { root: '/app', files: { a: read('a'), b: read('b') }, addons: [], variables: [] },
    status: { version: 1, unsaved: [], conflicts: [], recovered: false, trusted: false },
    layouts: {},
  };
  const seen: { view?: OpenApp | null; lost: string[] } = { lost: [] };
  const apply = (changes: FileChange[], announce = true) => {
    const status = { ...backend.status, version: backend.status.version + 1 };
    backend = { ...backend, status, snapshot: applyChanges(backend.snapshot, changes) };
    return announce ? replica.change({ changes, status }) : undefined;
  };
  const replica: Replica = new Replica({
    async send({ version, changes, label }) {
      await Promise.resolve();
      if (version !== backend.status.version || label === refuse) throw new Error('refused');
      await apply(changes);
    },
    fetch: async () => backend,
    show: (view) => {
      seen.view = view;
    },
    lost: (label) => seen.lost.push(label),
  });
  await replica.load();
  const texts = (open?: OpenApp | null) => ['a', 'b'].map((file) => textOf(open!.snapshot, file));
  return { replica, seen, apply, shown: () => texts(seen.view), stored: () => texts(backend) };
}

test('quick edits show at once and all reach the backend', async () => {
  const { replica, seen, shown, stored } = await setUp();
  replica.push({ label: 'one', changes: insert('a', 1, '1') });
  replica.push({ label: 'two', changes: insert('a', 2, '2') });
  expect(shown()).toEqual(['a12', 'b']);
  expect(seen.view?.status).toMatchObject({ unsaved: ['a'], undoLabel: 'two' });
  const before = seen.view?.snapshot;
  await replica.settled();
  expect(stored()).toEqual(['a12', 'b']);
  expect(seen.view?.snapshot).toBe(before);
});

test('when another window changes the same file first, no edit lands at a wrong offset', async () => {
  const { replica, seen, apply, shown, stored } = await setUp();
  replica.push({ label: 'one', changes: insert('a', 1, '1') });
  replica.push({ label: 'two', changes: insert('a', 2, '2') });
  await apply(insert('a', 0, 'other '));
  await replica.settled();
  expect([shown(), stored()]).toEqual([
    ['other a', 'b'],
    ['other a', 'b'],
  ]);
  expect(seen.lost).toEqual(['one']);
});

test('an edit survives another window changing another file', async () => {
  const { replica, seen, apply, shown, stored } = await setUp();
  replica.push({ label: 'one', changes: insert('a', 1, '1') });
  await apply(insert('b', 1, '!'));
  await replica.settled();
  expect([shown(), stored()]).toEqual([
    ['a1', 'b!'],
    ['a1', 'b!'],
  ]);
  expect(seen.lost).toEqual([]);
});

test('a refused edit is taken back with those that built on it, and the next one works', async () => {
  const { replica, seen, shown, stored } = await setUp('bad');
  replica.push({ label: 'bad', changes: insert('a', 1, '1') });
  replica.push({ label: 'after', changes: insert('a', 2, '2') });
  await replica.settled();
  expect([shown(), seen.lost]).toEqual([['a', 'b'], ['bad']]);
  replica.push({ label: 'good', changes: insert('a', 1, '3') });
  await replica.settled();
  expect(stored()).toEqual(['a3', 'b']);
});

test('a window that missed a change reads the whole app again', async () => {
  const { apply, shown } = await setUp();
  await apply(insert('a', 0, 'missed '), false);
  await apply(insert('a', 8, '!'));
  expect(shown()).toEqual(['missed a!', 'b']);
});

test('keystrokes that wait for the backend travel as one change', async () => {
  const { replica, seen, stored } = await setUp();
  for (const [index, key] of [...'typed'].entries()) {
    replica.push({ label: 'Type', mergeKey: 'burst', changes: insert('a', index + 1, key) });
  }
  expect(replica.isAt(1)).toBe(false);
  await replica.settled();
  expect(stored()).toEqual(['atyped', 'b']);
  expect(seen.view?.status.version).toBe(3);
});
