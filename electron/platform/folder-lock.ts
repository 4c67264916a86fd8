import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../../shared/model/errors';
import { bestEffort } from './atomic-write';
import { claimFile, type Owner, ownerOf } from './claim';
import { type Progress, throwIfCancelled } from './run-tool';

/*
 * Whoever wants a folder puts a file of its own in it and then looks for those of others. If it finds a live one, it
 * takes its file back and tries again. No name is used twice, so clearing a dead process's file never frees a live lock.
 */

const STEM = '.patchbay';
const LONGEST_WAIT_MS = 10_000;

type Attempt = { unlock(): void } | { heldBy: Owner };

function tryToLock(folder: string): Attempt {
  const claim = claimFile(path.join(folder, STEM), 'lock');
  const unlock = (): void => {
    bestEffort(() => rmSync(claim.file, { force: true }));
    claim.release();
  };
  let names: string[] = [];
  // A folder that takes no new file cannot be changed either, and the task's own error says why.
  bestEffort(() => {
    writeFileSync(claim.file, '', { flag: 'wx' });
    names = readdirSync(folder).filter((name) => name.startsWith(`${STEM}.`) && name.endsWith('.lock'));
  });
  for (const file of names.map((name) => path.join(folder, name)).filter((other) => other !== claim.file)) {
    const heldBy = ownerOf(file);
    if (heldBy) {
      unlock();
      return { heldBy };
    }
    bestEffort(() => rmSync(file));
  }
  return { unlock };
}

function lockSync(folder: string): () => void {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  for (;;) {
    const attempt = tryToLock(folder);
    if ('unlock' in attempt) return attempt.unlock;
    if (Date.now() > deadline) {
      throw new UserError(`Another Patchbay (process ${attempt.heldBy.pid}) is writing in ${folder}. Try again.`);
    }
    // The pause is random, so that two which met do not meet again.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2 + Math.random() * 20);
  }
}

const lockedSync = new Set<string>();

/** Runs a short task while no other Patchbay process changes these folders. It blocks while it waits, and may be nested. */
export function withFolderLocksSync<Result>(folders: string[], task: () => Result): Result {
  // Every process locks in the same order, so none waits for one that waits for it.
  const [folder] = folders.filter((each) => !lockedSync.has(each)).sort();
  if (folder === undefined) return task();
  const unlock = lockSync(folder);
  lockedSync.add(folder);
  try {
    return withFolderLocksSync(folders, task);
  } finally {
    lockedSync.delete(folder);
    unlock();
  }
}

/** Runs an installation under the same lock. It waits for as long as another takes, unless it is cancelled. */
export async function withFolderLock<Result>(
  folder: string,
  progress: Progress,
  task: () => Promise<Result>,
): Promise<Result> {
  let attempt = tryToLock(folder);
  if ('heldBy' in attempt) progress.onLine('Waiting for another installation to finish');
  while ('heldBy' in attempt) {
    await delay(100 + Math.random() * 200);
    throwIfCancelled(progress.signal);
    attempt = tryToLock(folder);
  }
  try {
    return await task();
  } finally {
    attempt.unlock();
  }
}
