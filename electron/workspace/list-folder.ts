import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { FolderListing } from '../../shared/contract/workspace';
import { textOf } from '../../shared/edit/apply';
import { UserError } from '../../shared/model/errors';
import { isJsonObject } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import { causeOf, errorCode, statOf } from './disk';
import { resolveUserPath } from './load';
import { readSourceFile } from './source-file';

function isApp(folder: string): boolean {
  const { value } = parseDocument(textOf(readSourceFile(path.join(folder, 'manifest.json'))));
  return isJsonObject(value) && value.type === 'app';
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
  const folders = names
    .filter((name) => !name.startsWith('.') && statOf(path.join(folder, name))?.isDirectory())
    .sort((a, b) => a.localeCompare(b))
    .map((name) => ({ name, path: path.join(folder, name), isApp: isApp(path.join(folder, name)) }));
  const parent = path.dirname(folder);
  return { path: folder, ...(parent !== folder && { parent }), isApp: isApp(folder), folders };
}
