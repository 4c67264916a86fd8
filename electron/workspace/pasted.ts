import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isGraphEntry, looksLikeOneGraph, looksLikeProperty } from '../../shared/format/sniff';
import { UserError } from '../../shared/model/errors';
import { PROPERTY } from '../../shared/model/file-key';
import { asObject, itemsOf } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import { MAX_FILE_BYTES } from '../../shared/model/limits';
import { bestEffort } from '../platform/atomic-write';
import { configPath } from '../platform/paths';
import { bytesOf, causeOf, hashOf, isInside, namesIn, realLocation, statOf } from './disk';
import { decodeText } from './encoding';
import { TOO_LARGE } from './source-file';

/** As many as the recent list holds. */
const MOST_UNTOUCHED = 12;

const copiesFolder = (): string => realLocation(configPath('pasted'));

export function isCopy(root: string): boolean {
  return isInside(copiesFolder(), root);
}

/** Gives a property file for a text, which may be one graph, or have the fence of a chat message around it. */
function asProperty(given: string, name: string): string {
  const text = /^\s*```\w*\s*\n([\s\S]*?)```\s*$/.exec(given)?.[1] ?? given;
  if (looksLikeProperty(text)) return text;
  if (!looksLikeOneGraph(text)) {
    throw new UserError(`${name} is not a TEN property file or graph: it has no "predefined_graphs" and no "nodes".`);
  }
  // What is copied out of a list often ends in the list's comma.
  return `{"ten": {"predefined_graphs": ${asEntries(text.trim().replace(/,$/, ''))}}}\n`;
}

function asEntries(text: string): string {
  const list = text.startsWith('[') ? text : `[${text}]`;
  const [first] = itemsOf(parseDocument(list).value);
  if (list === text || typeof asObject(first)?.name === 'string') return list;
  return isGraphEntry(first) ? list.replace('{', '{"name": "graph", ') : `[{"name": "graph", "graph": ${text}}]`;
}

/** A copy's folder is named after what was first written in it. */
function isUntouched(folder: string): boolean {
  const [file, other] = namesIn(folder).filter((name) => name !== '.patchbay');
  const bytes = file && !other && statOf(path.join(folder, file))?.isFile() && bytesOf(path.join(folder, file));
  return !!bytes && path.basename(folder).startsWith(hashOf(bytes));
}

/** What people are sent may hold keys, so it is not kept for ever. A copy that was saved to is the user's work. */
function removeOldCopies(): void {
  const openedAt = (folder: string): number => statOf(folder)?.mtimeMs ?? 0;
  const untouched = namesIn(copiesFolder())
    .map((name) => path.join(copiesFolder(), name))
    .filter(isUntouched)
    .sort((a, b) => openedAt(b) - openedAt(a));
  for (const folder of untouched.slice(MOST_UNTOUCHED - 1)) rmSync(folder, { recursive: true, force: true });
}

/** Keeps a text that has no place on this machine in a folder of Patchbay's own, and returns the file. */
export function keepCopy(bytes: Uint8Array, given?: string): string {
  const label = given ?? 'The pasted text';
  if (bytes.length > MAX_FILE_BYTES) throw new UserError(`${label}: ${TOO_LARGE}`);
  const { text } = decodeText(bytes, label);
  const property = asProperty(text, label);
  const content = property === text ? bytes : Buffer.from(property);
  const name = given?.replace(/[^\p{L}\p{N} ()._-]|^\./gu, '_').slice(-80);
  try {
    bestEffort(removeOldCopies);
    for (let copy = 1; ; copy++) {
      const folder = path.join(copiesFolder(), `${hashOf(content)}-${copy}`);
      const file = path.join(folder, name && !/^manifest\.json$/i.test(name) ? name : PROPERTY);
      if (!statOf(folder)) {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        writeFileSync(file, content, { mode: 0o600 });
      }
      if (bytesOf(file)?.equals(content)) return file;
    }
  } catch (error) {
    throw new UserError(`Cannot keep a copy in ${copiesFolder()}: ${causeOf(error)}.`);
  }
}
