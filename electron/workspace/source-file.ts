import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../../shared/model/errors';
import { MAX_FILE_BYTES } from '../../shared/model/limits';
import type { FileKey, SourceFile } from '../../shared/model/snapshot';
import { causeOf, errorCode, hashOf, isInside, realLocation } from './disk';
import { decodeText } from './encoding';

export const TOO_LARGE = 'The file is larger than 50 MB, which is the most that Patchbay opens.';

const GRAPH_KEY = /"(nodes|connections|exposed_messages|exposed_properties)"\s*:|^\s*(\{\s*\}\s*)?$/;
const INTERFACE_KEY = /"(interface|property|(cmd|data|audio_frame|video_frame)_(in|out))"\s*:/;

/** True of a graph file even while its syntax is broken. */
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

/**
 * Reads a file for the snapshot, which the page gets whole. An import or a link can name any file, `.env` included,
 * so apart from the JSON files of the app and its addons only what is plainly a graph or an interface gets through.
 */
export function readAppFile(root: string, key: FileKey): SourceFile {
  const file = path.resolve(root, key);
  const source = readSourceFile(file);
  if (source.status !== 'read') return source;
  const real = realLocation(file);
  if (/\.json$/i.test(real) && (isPackageFile(key) || isInside(root, real))) return source;
  const isObject = /^\s*(\{|\/[/*]|$)/.test(source.text);
  if (isObject && (isPackageFile(key) || looksLikeGraph(source.text) || INTERFACE_KEY.test(source.text))) return source;
  return { status: 'unreadable', reason: 'The file is not a TEN graph, interface, manifest or property file.' };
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
