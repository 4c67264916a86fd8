import { mkdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { errorMessage, UserError } from '../../shared/model/errors';
import { withFolderLock } from './folder-lock';
import { type Progress, throwIfCancelled } from './run-tool';

interface Filling {
  /** This is asked under the lock, since another Patchbay may have just done the work. */
  isWhole(): boolean;
  fill(folder: string): Promise<void>;
}

/** Makes a folder under another name and then renames it, so that a failure, a cancel or a crash leaves no half of it. */
export async function fillFolder(target: string, progress: Progress, { isWhole, fill }: Filling): Promise<void> {
  const parent = path.dirname(target);
  const partial = path.join(parent, `.${path.basename(target)}.partial`);
  const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    await mkdir(parent, { recursive: true });
    await withFolderLock(parent, progress, async () => {
      if (isWhole()) return;
      await remove(partial);
      await mkdir(partial);
      try {
        await fill(partial);
        throwIfCancelled(progress.signal);
        await remove(target);
        await rename(partial, target);
      } finally {
        await remove(partial);
      }
    });
  } catch (error) {
    throwIfCancelled(progress.signal);
    const isFileError = error instanceof Error && 'syscall' in error;
    throw isFileError ? new UserError(`Cannot write ${target}: ${errorMessage(error)}`) : error;
  }
}
