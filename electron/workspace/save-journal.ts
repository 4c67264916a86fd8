import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../shared/model/errors';
import { withFolderLocksSync } from '../platform/folder-lock';
import { configPath } from '../platform/paths';
import { type Stored, stored } from '../platform/stored';
import { bytesOf, causeOf, hashOf, realLocation } from './disk';

export interface Replacement {
  target: string;
  temporary: string;
  /** The hash of the target when the save began. A new file has none. */
  before?: string;
}

interface Journal {
  pid?: number;
  /** Once `renaming`, every temporary file is complete. */
  stage?: 'writing' | 'renaming';
  files?: Replacement[];
}

function fileName(root: string): string {
  return `saves/${hashOf(root)}.json`;
}

function journalOf(root: string): Stored<Journal> {
  return stored<Journal>(fileName(root), 1, {});
}

export function writeJournal(root: string, replacements: Replacement[], stage: Journal['stage']): void {
  const files = replacements.map(({ target, temporary, before }) => ({ target, temporary, before }));
  try {
    journalOf(root).update(() => ({ pid: process.pid, stage, files }));
  } catch (error) {
    // A home folder that cannot be written must not keep anyone from saving. Each file is still replaced whole.
    if (!(error instanceof UserError)) throw error;
  }
}

export function endJournal(root: string): void {
  const file = configPath(fileName(root));
  if (fs.existsSync(file)) fs.rmSync(file, { force: true });
}

function isUntouched({ target, before }: Replacement): boolean {
  const bytes = bytesOf(target);
  return (bytes && hashOf(bytes)) === before;
}

function readJournal(root: string): Journal | undefined {
  return fs.existsSync(configPath(fileName(root))) ? journalOf(root).read() : undefined;
}

/** Completes a save that was killed between its renames, or clears away one that was killed before them. */
function finishJournal(root: string): void {
  const { stage, files } = readJournal(root) ?? {};
  if (!files) return;
  for (const file of files.filter(({ temporary }) => fs.existsSync(temporary))) {
    try {
      if (stage === 'renaming' && isUntouched(file)) fs.renameSync(file.temporary, file.target);
      else fs.rmSync(file.temporary);
    } catch (error) {
      throw new UserError(`A save of ${file.target} was interrupted and cannot be finished: ${causeOf(error)}.`);
    }
  }
  endJournal(root);
}

/**
 * Runs a task that reads and writes these files of an app, while no other Patchbay process does. Their own folders are
 * locked besides the app's, because apps may share a graph file or a `.env`.
 */
export function withFilesLocked<Result>(root: string, files: string[], task: () => Result): Result {
  const folders = [realLocation(root), ...files.map((file) => path.dirname(realLocation(file)))];
  return withFolderLocksSync(folders, () => {
    // A save holds the lock until its journal is gone, so a journal that is found here is that of a killed process.
    finishJournal(root);
    return task();
  });
}

/** Leaves the app's files whole for reading. It touches the app only if a save was under way. */
export function finishInterruptedSave(root: string): void {
  const targets = readJournal(root)?.files?.map(({ target }) => target);
  if (targets) withFilesLocked(root, targets, () => undefined);
}
