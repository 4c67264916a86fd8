import { getOwn, type Json, valueAt } from './json';
import { type JsonDocument, type Position, parseDocument, positionAt } from './json-text/document';
import type { AppSnapshot, FileKey, SourceFile } from './snapshot';

/**
 * Documents are keyed by the file object, which never changes, because to compare two long texts that are equal reads
 * all of both.
 */
const documents = new WeakMap<SourceFile, JsonDocument>();

/** Gives nothing unless the file was read. */
export function documentOf(snapshot: AppSnapshot, key: FileKey): JsonDocument | undefined {
  const file = getOwn(snapshot.files, key);
  if (file?.status !== 'read') return undefined;
  let document = documents.get(file);
  if (!document) {
    document = parseDocument(file.text);
    documents.set(file, document);
  }
  return document;
}

export function valueIn(
  snapshot: AppSnapshot,
  file: FileKey,
  path: Parameters<typeof valueAt>[1] = [],
): Json | undefined {
  return valueAt(documentOf(snapshot, file)?.value, path);
}

/** Says why a file gives no value, to follow its name in a sentence. */
export function whyUnusable(snapshot: AppSnapshot, key: FileKey): string {
  const file = getOwn(snapshot.files, key);
  if (file?.status === 'unreadable') return 'cannot be read';
  if (file?.status === 'needs-consent') return 'has not been fetched';
  if (file?.status !== 'read') return 'does not exist';
  const document = documentOf(snapshot, key);
  if (document?.errors[0]?.kind === 'limit') return 'is too large or too deeply nested';
  return document?.value === undefined ? 'is not valid JSON' : 'does not hold a JSON object';
}

/** Gives what keeps a file from being read as JSON at all. Comments and trailing commas do not. */
export function syntaxFault(snapshot: AppSnapshot, file: FileKey): (Position & { message: string }) | undefined {
  const document = documentOf(snapshot, file);
  const fault = document?.errors.find(({ kind }) => kind === 'syntax' || kind === 'limit');
  return document && fault && { ...positionAt(document, fault.offset), message: fault.message };
}
