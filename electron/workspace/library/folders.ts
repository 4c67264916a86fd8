import path from 'node:path';
import type { LibraryFolder } from '../../../shared/contract/library';
import { UserError } from '../../../shared/model/errors';
import { MANIFEST } from '../../../shared/model/file-key';
import { stored } from '../../platform/stored';
import { realLocation, statOf } from '../disk';
import { packageIn } from '../package-folder';
import { walk } from '../walk';

export interface LibraryAddon {
  name: string;
  folder: string;
}

const library = stored<{ path: string }[]>('library.json', 1, []);
const addonsByFolder = new Map<string, LibraryAddon[]>();

const pathsIn = (entries: { path: string }[]): string[] =>
  entries.flatMap((entry) => (typeof entry?.path === 'string' ? entry.path : []));

export function libraryPaths(): string[] {
  return pathsIn(library.read());
}

/** Finds the extensions below a folder, but not the mock ones of test suites. The result is kept until `forgetAddons`. */
export function addonsBelow(start: string): LibraryAddon[] {
  const known = addonsByFolder.get(start);
  if (known) return known;
  const addons: LibraryAddon[] = [];
  for (const { folder, names } of walk(start, (_name, inTests) => !inTests)) {
    const { type, name } = names.includes(MANIFEST) ? packageIn(folder) : {};
    if (type === 'extension' && name) addons.push({ name, folder: realLocation(folder) });
  }
  addonsByFolder.set(start, addons);
  return addons;
}

export function forgetAddons(): void {
  addonsByFolder.clear();
}

function describe(folder: string): LibraryFolder {
  const addons = [...new Set(addonsBelow(folder).map(({ name }) => name))].sort();
  return { path: folder, exists: statOf(folder) !== undefined, addons };
}

export function listLibrary(): LibraryFolder[] {
  return libraryPaths().map(describe);
}

export function addToLibrary(given: string): LibraryFolder {
  const folder = realLocation(given);
  if (!statOf(folder)?.isDirectory()) throw new UserError(`There is no folder ${given}.`);
  addonsByFolder.delete(folder);
  const added = describe(folder);
  if (added.addons.length === 0) {
    throw new UserError(`${folder} holds no addon: no ${MANIFEST} in or below it has "type": "extension".`);
  }
  library.update((entries) => (pathsIn(entries).includes(folder) ? entries : [...entries, { path: folder }]));
  return added;
}

/** Only the list changes. The folder stays, and so do the dependencies that name its addons. */
export function removeFromLibrary(given: string): void {
  const folder = libraryPaths().find((listed) => [path.resolve(given), realLocation(given)].includes(listed));
  if (!folder) throw new UserError(`${given} is not in the library.`);
  library.update((entries) => entries.filter((entry) => entry?.path !== folder));
}
