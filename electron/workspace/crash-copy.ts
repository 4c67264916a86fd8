import { renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { errorMessage } from '../../shared/model/errors';
import type { FileKey } from '../../shared/model/snapshot';
import { type Claim, claimFile, ownerOf } from '../platform/claim';
import { configPath } from '../platform/paths';
import { type Stored, stored } from '../platform/stored';
import { causeOf, hashOf, namesIn, statOf } from './disk';

const FOLDER = 'recovery';

export interface UnsavedFile {
  text: string;
  /** The fingerprint of the file on disk that the edits were made on. */
  base: string;
}

interface Content {
  root?: string;
  files?: Record<FileKey, UnsavedFile>;
}

function contentOf(file: string): Stored<Content> {
  return stored<Content>(`${FOLDER}/${path.basename(file)}`, 1, {});
}

/** A container that was started again looks like another system, and must get its edits back at once. */
function isAbandoned(file: string): boolean {
  return ownerOf(file)?.remote ?? true;
}

/**
 * Keeps the unsaved edits of one open app outside it, so that it works when the app's own disk is the trouble.
 * Each Patchbay that has the app open has a copy of its own.
 */
export class CrashCopy {
  /** Says why the latest edits are not in the copy. A failure must not undo an edit, so nothing is thrown. */
  failure?: string;
  private readonly claim: Claim;

  constructor(private readonly root: string) {
    this.claim = claimFile(configPath(FOLDER, hashOf(root)), 'json');
  }

  /** Takes over the newest copy whose Patchbay is gone. Any others wait for the next time that the app is opened. */
  takeAbandoned(): [FileKey, UnsavedFile][] {
    const writtenAt = (file: string): number => statOf(file)?.mtimeMs ?? 0;
    const copies = namesIn(configPath(FOLDER))
      .filter((name) => name.startsWith(`${hashOf(this.root)}.`) && name.endsWith('.json'))
      .map((name) => configPath(FOLDER, name))
      .filter(isAbandoned)
      .sort((a, b) => writtenAt(b) - writtenAt(a));
    for (const copy of copies) {
      try {
        const files = Object.entries(contentOf(copy).read().files ?? {});
        if (files.length === 0) continue;
        renameSync(copy, this.claim.file);
        return files.filter(([, file]) => typeof file?.text === 'string');
      } catch (error) {
        // If the copy is gone, another Patchbay was quicker to take it.
        if (statOf(copy)) console.error(`patchbay: unsaved edits could not be restored. ${errorMessage(error)}`);
      }
    }
    return [];
  }

  keep(files: [FileKey, UnsavedFile][]): void {
    const { file } = this.claim;
    try {
      if (files.length > 0) contentOf(file).update(() => ({ root: this.root, files: Object.fromEntries(files) }));
      else if (statOf(file)) rmSync(file);
      this.failure = undefined;
    } catch (error) {
      this.failure = `Cannot write in ${configPath(FOLDER)}: ${causeOf((error as Error).cause ?? error)}.`;
    }
  }

  /** Leaves the copy to whichever Patchbay opens the app next. */
  release(): void {
    this.claim.release();
  }
}
