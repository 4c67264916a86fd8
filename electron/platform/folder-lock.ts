import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Progress, throwIfCancelled } from './run-tool';

const RETRY_MS = 250;
/** After this long, the process id in a lock is more likely to have been given to something else. */
const STALE_MS = 60 * 60_000;

function isHeld(lock: string): boolean {
  try {
    const age = Date.now() - statSync(lock).mtimeMs;
    const holder = Number(readFileSync(lock, 'utf8'));
    // It is empty for a moment after it is made.
    return holder > 0 ? age < STALE_MS && process.kill(holder, 0) : age < 5000;
  } catch {
    return false;
  }
}

function tryToTake(lock: string): boolean {
  if (isHeld(lock)) return false;
  try {
    if (statSync(lock, { throwIfNoEntry: false })) rmSync(lock, { force: true });
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** One task at a time changes a folder, whichever Patchbay process it is in. */
export async function withFolderLock<Result>(
  folder: string,
  progress: Progress,
  task: () => Promise<Result>,
): Promise<Result> {
  const lock = path.join(folder, 'lock');
  for (let tries = 0; !tryToTake(lock); tries++) {
    if (tries === 0) progress.onLine('Waiting for another installation to finish');
    await delay(RETRY_MS);
    throwIfCancelled(progress.signal);
  }
  try {
    return await task();
  } finally {
    rmSync(lock, { force: true });
  }
}
