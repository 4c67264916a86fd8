import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import path from 'node:path';
import { errorMessage } from '../../shared/model/errors';
import type { FileKey } from '../../shared/model/snapshot';

export function keyOf(root: string, file: string): FileKey {
  return path.relative(root, file).split(path.sep).join('/') || '.';
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Says where a write to `file` would land, even when it or a link's target does not exist yet. */
export function realLocation(file: string, linksLeft = 40): string {
  try {
    return realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    if (parent === file || linksLeft === 0) return file;
    const folder = realLocation(parent, linksLeft);
    try {
      return realLocation(path.resolve(folder, readlinkSync(file)), linksLeft - 1);
    } catch {
      return path.join(folder, path.basename(file));
    }
  }
}

/** Follows links. Undefined for whatever cannot be reached. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Gives sorted names, or none when the folder cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** Gives undefined when there is no such file. */
export function bytesOf(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied (is it read-only?)',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it is larger than this system allows',
  EBUSY: 'another program is holding it',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ELOOP: 'its links go round in a circle',
};

/** Says why a file operation failed, as the end of a sentence. */
export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error)] ?? errorMessage(error);
}
