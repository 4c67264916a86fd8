import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { textOf } from '../../shared/edit/apply';
import { UserError } from '../../shared/model/errors';
import type { FileKey, SourceFile } from '../../shared/model/snapshot';
import { bytesOf, causeOf, hashOf, realLocation, statOf } from './disk';
import { encodeLike } from './encoding';
import { endJournal, type Replacement, writeJournal } from './save-journal';

export interface TextWrite {
  file: string;
  /** Without it, the file is removed. */
  text?: string;
  /** For a file that does not exist yet. */
  newMode?: number;
}

interface Prepared extends Replacement {
  previous?: Buffer;
}

function writeDurably(file: string, bytes: Buffer, like: fs.Stats | undefined, newMode = 0o666): void {
  const descriptor = fs.openSync(file, 'wx', like ? 0o600 : newMode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (like) {
      bestEffort(() => fs.fchownSync(descriptor, like.uid, like.gid));
      fs.fchmodSync(descriptor, like.mode & 0o7777);
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** For steps that some systems do not allow, and for tidying up after a failure that is already being reported. */
function bestEffort(step: () => void): void {
  try {
    step();
  } catch {}
}

function syncFolder(folder: string): void {
  const descriptor = fs.openSync(folder, 'r');
  bestEffort(() => fs.fsyncSync(descriptor));
  fs.closeSync(descriptor);
}

/** A rename would replace a read-only file without complaint. */
function refuseReadOnly(file: string): void {
  if (statOf(file)) fs.accessSync(file, fs.constants.W_OK);
}

function putBack({ target, temporary, previous }: Prepared): void {
  if (previous) {
    writeDurably(temporary, previous, statOf(target));
    fs.renameSync(temporary, target);
  } else fs.rmSync(target, { force: true });
}

/**
 * Writes all of the files or none, each in the encoding it had. Every text is on disk beside its target before the
 * first rename, and a journal lets the next start finish the renames if this process is killed between them.
 */
export function writeTexts(root: string, writes: TextWrite[]): void {
  const prepared: (Prepared & TextWrite)[] = [];
  const replaced: Prepared[] = [];
  let current = root;
  try {
    for (const write of writes) {
      current = write.file;
      const target = realLocation(write.file);
      refuseReadOnly(target);
      const previous = bytesOf(target);
      const name = `.${path.basename(target)}.${randomBytes(4).toString('hex')}.tmp`;
      const temporary = path.join(path.dirname(target), name);
      prepared.push({ ...write, target, temporary, previous, before: previous && hashOf(previous) });
    }
    writeJournal(root, prepared, 'writing');
    for (const { file, target, temporary, previous, text, newMode } of prepared) {
      current = file;
      if (text === undefined) continue;
      fs.mkdirSync(path.dirname(target), { recursive: true });
      writeDurably(temporary, encodeLike(previous, text), statOf(target), newMode);
    }
    writeJournal(root, prepared, 'renaming');
    for (const item of prepared) {
      current = item.file;
      if (item.text === undefined) fs.rmSync(item.target, { force: true });
      else fs.renameSync(item.temporary, item.target);
      replaced.push(item);
    }
    for (const { target } of prepared) bestEffort(() => syncFolder(path.dirname(target)));
  } catch (error) {
    for (const item of replaced) bestEffort(() => putBack(item));
    for (const { temporary } of prepared) bestEffort(() => fs.rmSync(temporary, { force: true }));
    throw new UserError(`Cannot save ${current}: ${causeOf(error)}. No file was changed.`);
  } finally {
    endJournal(root);
  }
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

export function saveFiles(root: string, files: [FileKey, SourceFile][]): void {
  writeTexts(
    root,
    files
      .toSorted((a, b) => rank(...a) - rank(...b))
      .map(([key, file]) => ({
        file: path.resolve(root, key),
        text: file.status === 'read' ? textOf(file) : undefined,
      })),
  );
}
