import { readFileSync, statSync } from 'node:fs';
import { UserError } from '../../shared/model/errors';
import { MAX_FILE_BYTES } from '../../shared/model/limits';
import type { FileKey, SourceFile } from '../../shared/model/snapshot';
import { causeOf, errorCode, hashOf } from './disk';
import { decodeText } from './encoding';

export const TOO_LARGE = 'The file is larger than 50 MB, which is the most that Patchbay opens.';

const GRAPH_KEY = /"(nodes|connections|exposed_messages|exposed_properties)"\s*:|^\s*(\{\s*\}\s*)?$/;

/** Recognises a graph file even while its syntax is broken. */
export function looksLikeGraph(text: string): boolean {
  return GRAPH_KEY.test(text);
}

export function isPackageFile(key: FileKey): boolean {
  return /(^|\/)(manifest|property)\.json$/.test(key);
}

/** Reads any text file within the size limit. It never throws. */
export function readSourceFile(file: string): SourceFile {
  try {
    const stats = statSync(file);
    // Reading a pipe or a device would never end.
    if (!stats.isFile()) return { status: 'unreadable', reason: 'It is a folder or a device, not a file.' };
    if (stats.size > MAX_FILE_BYTES) return { status: 'unreadable', reason: TOO_LARGE };
    return { status: 'read', ...decodeText(readFileSync(file)) };
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error))) return { status: 'missing' };
    const reason = error instanceof UserError ? error.message : `The file cannot be read: ${causeOf(error)}.`;
    return { status: 'unreadable', reason };
  }
}

export const MISSING: SourceFile = { status: 'missing' };

export type FileStates = Record<FileKey, SourceFile>;

export function pickFiles(files: FileStates, keys: FileKey[]): FileStates {
  return Object.fromEntries(keys.map((key) => [key, files[key] ?? MISSING]));
}

export function sameContent(a: SourceFile = MISSING, b: SourceFile = MISSING): boolean {
  return a.status === 'read' && b.status === 'read' ? a.text === b.text : a.status === b.status;
}

const fingerprints = new WeakMap<SourceFile, string>();

export function fingerprint(file: SourceFile = MISSING): string {
  const known = fingerprints.get(file) ?? (file.status === 'read' ? hashOf(file.text) : file.status);
  fingerprints.set(file, known);
  return known;
}
