import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../shared/model/errors';
import type { FileKey, SourceFile } from '../../shared/model/snapshot';
import { bestEffort, flushFolder, temporaryFor, writeAtomically, writeTemporary } from '../platform/atomic-write';
import { bytesOf, causeOf, hashOf, realLocation, statOf } from './disk';
import { encodeLike } from './encoding';
import { endJournal, type Replacement, withFilesLocked, writeJournal } from './save-journal';
import { type FileStates, readSourceFile } from './source-file';

export interface TextWrite {
  file: string;
  /** Without a text, the file is removed. */
  text?: string;
  /** The mode of a file that does not exist yet. */
  newMode?: number;
}

/** The text that the caller took each file to hold. It is undefined for a file that should not exist. */
export type Expected = [file: string, text: string | undefined][];

/** A file is no longer what the new text was made from, so nothing was written. */
export class ChangedOnDisk extends UserError {}

interface Prepared extends Replacement, TextWrite {
  previous?: Buffer;
}

/** A rename would replace a read-only file without complaint. */
function refuseReadOnly(file: string): void {
  if (statOf(file)) fs.accessSync(file, fs.constants.W_OK);
}

function textIn(file: SourceFile): string | undefined {
  return file.status === 'read' ? file.text : undefined;
}

function refuseChanged(expected: Expected): void {
  const [changed] = expected.find(([file, text]) => textIn(readSourceFile(file)) !== text) ?? [];
  if (changed) throw new ChangedOnDisk(`${changed} changed while it was being edited. No file was changed. Try again.`);
}

function restorePrevious({ target, previous }: Prepared): void {
  if (previous) writeAtomically(target, previous, { like: statOf(target), flush: true });
  else fs.rmSync(target, { force: true });
}

function replaceAll(root: string, writes: TextWrite[], expected: Expected): void {
  const prepared: Prepared[] = [];
  const replaced: Prepared[] = [];
  let current = root;
  try {
    for (const write of writes) {
      current = write.file;
      const target = realLocation(write.file);
      refuseReadOnly(target);
      const previous = bytesOf(target);
      const before = previous && hashOf(previous);
      prepared.push({ ...write, target, temporary: temporaryFor(target), previous, before });
    }
    writeJournal(root, prepared, 'writing');
    for (const { file, target, temporary, previous, text, newMode } of prepared) {
      current = file;
      if (text === undefined) continue;
      writeTemporary(temporary, encodeLike(previous, text), { like: statOf(target), mode: newMode, flush: true });
    }
    // Other editors take no lock, so the files are compared after the slow part.
    refuseChanged(expected);
    writeJournal(root, prepared, 'renaming');
    for (const item of prepared) {
      current = item.file;
      if (item.text === undefined) fs.rmSync(item.target, { force: true });
      else fs.renameSync(item.temporary, item.target);
      replaced.push(item);
    }
    for (const { target } of prepared) flushFolder(path.dirname(target));
  } catch (error) {
    for (const item of replaced) bestEffort(() => restorePrevious(item));
    for (const { temporary } of prepared) bestEffort(() => fs.rmSync(temporary, { force: true }));
    if (error instanceof ChangedOnDisk) throw error;
    throw new UserError(`Cannot save ${current}: ${causeOf(error)}. No file was changed.`);
  } finally {
    endJournal(root);
  }
}

/**
 * Writes all of the files or none, each in the encoding it had. Every text is on disk beside its target before the
 * first rename, and a journal lets the next start finish the renames if this process is killed between them.
 */
export function writeTexts(root: string, writes: TextWrite[], expected: Expected = []): void {
  withFilesLocked(
    root,
    writes.map(({ file }) => file),
    () => replaceAll(root, writes, expected),
  );
}

/** Root may write any file, and TEN's containers run as root. Like other editors, the designer heeds the mark anyway. */
export function refuseMarkedReadOnly(root: string, keys: FileKey[]): void {
  for (const file of keys.map((key) => path.resolve(root, key))) {
    if (((statOf(file)?.mode ?? 0o200) & 0o222) === 0) {
      throw new UserError(`Cannot save ${file}: the file is read-only. Make it writable and save again.`);
    }
  }
}

/** What a file refers to is written before it, so that the app is whole at every step. */
function rank(key: FileKey, file: SourceFile): number {
  if (file.status !== 'read') return 3;
  return ['manifest.json', 'property.json'].indexOf(key) + 1;
}

/** Saves an app's files, unless one of those in `base` no longer holds what the edits were made on. */
export function saveFiles(root: string, files: FileStates, base: FileStates): void {
  writeTexts(
    root,
    Object.entries(files)
      .toSorted((a, b) => rank(...a) - rank(...b))
      .map(([key, file]) => ({
        file: path.resolve(root, key),
        text: textIn(file),
      })),
    Object.entries(base).map(([key, file]) => [path.resolve(root, key), textIn(file)]),
  );
}
