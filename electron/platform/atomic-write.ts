import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export interface WriteOptions {
  /** The mode of the new file, before the umask. */
  mode?: number;
  /** The new file takes the owner and the mode of this one instead. */
  like?: fs.Stats;
  /** Waits for the disk, so that the content also survives a power cut. */
  flush?: boolean;
}

/** Runs a step that some systems do not allow, or that tidies up after a failure which is already being reported. */
export function bestEffort(step: () => void): void {
  try {
    step();
  } catch {}
}

/** Gives a new name beside `file`, since a rename is atomic only within one file system. */
export function temporaryFor(file: string): string {
  return path.join(path.dirname(file), `.${path.basename(file)}.${randomBytes(4).toString('hex')}.tmp`);
}

/** Does the first half of `writeAtomically`, for a caller that renames several files together. */
export function writeTemporary(temporary: string, content: string | Uint8Array, options: WriteOptions = {}): void {
  const { mode = 0o666, like, flush } = options;
  fs.mkdirSync(path.dirname(temporary), { recursive: true });
  const descriptor = fs.openSync(temporary, 'wx', like ? 0o600 : mode);
  try {
    fs.writeFileSync(descriptor, content);
    if (like) {
      bestEffort(() => fs.fchownSync(descriptor, like.uid, like.gid));
      fs.fchmodSync(descriptor, like.mode & 0o7777);
    }
    if (flush) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Replaces a file so that a reader, or a kill, finds either the old content or the new. It makes the folder too. */
export function writeAtomically(file: string, content: string | Uint8Array, options?: WriteOptions): void {
  const temporary = temporaryFor(file);
  try {
    writeTemporary(temporary, content, options);
    fs.renameSync(temporary, file);
  } catch (error) {
    bestEffort(() => fs.rmSync(temporary, { force: true }));
    throw error;
  }
}

/** Makes the renames in a folder survive a power cut, where the system can. */
export function flushFolder(folder: string): void {
  bestEffort(() => {
    const descriptor = fs.openSync(folder, 'r');
    bestEffort(() => fs.fsyncSync(descriptor));
    fs.closeSync(descriptor);
  });
}
