import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { FolderListing } from '../../shared/contract/workspace';
import { textOf } from '../../shared/edit/apply';
import { looksLikeOneGraph, looksLikeProperty } from '../../shared/format/sniff';
import { UserError } from '../../shared/model/errors';
import { causeOf, errorCode, statOf } from './disk';
import { resolveUserPath } from './load';
import { countGraphs, packageIn } from './package-folder';
import { readSourceFile } from './source-file';

/** A folder of downloads may be full of large JSON files. One that is passed over can still be opened by its path. */
const MOST_SNIFFED_BYTES = 2 * 1024 * 1024;

const isApp = (folder: string): boolean => packageIn(folder).type === 'app';

/** The mark draws the user in, so an app that has nothing to show goes without. */
function leadsToGraphs(folder: string): boolean {
  return [folder, path.join(folder, 'tenapp')].some((root) => isApp(root) && countGraphs(root) > 0);
}

function holdsGraphs(file: string): boolean {
  if (!/\.json/i.test(path.basename(file)) || (statOf(file)?.size ?? 0) > MOST_SNIFFED_BYTES) return false;
  const text = textOf(readSourceFile(file));
  return looksLikeProperty(text) || looksLikeOneGraph(text);
}

export function listFolder(given: string): FolderListing {
  const folder = resolveUserPath(given);
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') throw new UserError(`There is no folder ${folder}.`);
    throw new UserError(`Cannot list ${folder}: ${causeOf(error)}.`);
  }
  const entries = names
    .filter((name) => !name.startsWith('.'))
    .sort((a, b) => a.localeCompare(b))
    .map((name) => ({ name, path: path.join(folder, name) }));
  const folders = entries
    .filter((entry) => statOf(entry.path)?.isDirectory())
    .map((entry) => ({ ...entry, isApp: leadsToGraphs(entry.path) }));
  const files = entries.filter((entry) => holdsGraphs(entry.path));
  const parent = path.dirname(folder);
  return { path: folder, ...(parent !== folder && { parent }), isApp: isApp(folder), folders, files };
}
