import fs from 'node:fs';
import { UserError } from '../../shared/model/errors';
import { configPath } from '../platform/paths';
import { isProcessAlive } from '../platform/process-alive';
import { type Stored, stored } from '../platform/stored';
import { bytesOf, causeOf, hashOf } from './disk';

export interface Replacement {
  target: string;
  temporary: string;
  /** The hash of the target when the save began. Absent for a new file. */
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

/** Completes a save that was killed between its renames, or clears away one that was killed before them. */
export function finishInterruptedSave(root: string): void {
  if (!fs.existsSync(configPath(fileName(root)))) return;
  const { pid, stage, files = [] } = journalOf(root).read();
  if (pid === undefined || (pid !== process.pid && isProcessAlive(pid))) return;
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
