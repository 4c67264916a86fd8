import { rmSync } from 'node:fs';
import { errorMessage } from '../../shared/model/errors';
import type { FileKey } from '../../shared/model/snapshot';
import { configPath } from '../platform/paths';
import { type Stored, stored } from '../platform/stored';
import { hashOf } from './disk';

export interface UnsavedFile {
  text: string;
  /** The fingerprint of the file on disk that the edits were made on. */
  base: string;
}

interface Recovery {
  root?: string;
  files?: Record<FileKey, UnsavedFile>;
}

function fileName(root: string): string {
  return `recovery/${hashOf(root)}.json`;
}

function recoveryOf(root: string): Stored<Recovery> {
  return stored<Recovery>(fileName(root), 1, {});
}

export function readUnsaved(root: string): [FileKey, UnsavedFile][] {
  return Object.entries(recoveryOf(root).read().files ?? {}).filter(([, file]) => typeof file?.text === 'string');
}

/** Kept outside the app, so that it works when the app's own disk is the trouble. A failure must not undo the edit. */
export function keepUnsaved(root: string, files: [FileKey, UnsavedFile][]): void {
  try {
    if (files.length > 0) recoveryOf(root).update(() => ({ root, files: Object.fromEntries(files) }));
    else if (readUnsaved(root).length > 0) rmSync(configPath(fileName(root)), { force: true });
  } catch (error) {
    console.error(`patchbay: unsaved edits would not survive a crash. ${errorMessage(error)}`);
  }
}
