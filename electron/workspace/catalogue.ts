import path from 'node:path';
import { textOf } from '../../shared/edit/apply';
import { MANIFEST, PROPERTY } from '../../shared/model/file-key';
import { asObject, asString, isJsonObject } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import {
  type AddonFolder,
  type AppLocation,
  belongsToApp,
  type FileKey,
  type SourceFile,
} from '../../shared/model/snapshot';
import { productPath } from '../platform/paths';
import { readAddonCode } from './addon-code';
import { isInside, keyOf, namesIn, realLocation, statOf } from './disk';
import { addonsToBorrow, readableLibrary } from './library/borrow';
import { mendLink, PACKAGES_FOLDERS } from './package-folder';

function childrenOf(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => !name.startsWith('.'))
    .map((name) => path.join(folder, name));
}

const PACKAGE_TYPES = ['extension', 'system', 'protocol', 'addon_loader', 'extension_group'];

function installedFolders(root: string): string[] {
  return PACKAGES_FOLDERS.flatMap((packages) =>
    PACKAGE_TYPES.flatMap((type) => childrenOf(path.join(root, packages, type))),
  );
}

/** `task use` links the files and addons of one of TEN's older examples into `agents`, among the shared addons. */
function outerFolders(root: string): string[] {
  return path.basename(path.dirname(root)) === 'examples' ? installedFolders(path.resolve(root, '../..')) : [];
}

function pathDependencies(folder: string, manifest: string, lists: string[]): string[] {
  if (!manifest.includes('"path"')) return [];
  const { value } = parseDocument(manifest);
  return lists
    .flatMap((list) => (isJsonObject(value) && Array.isArray(value[list]) ? value[list] : []))
    .flatMap((item) => (isJsonObject(item) && typeof item.path === 'string' && item.path ? [item.path] : []))
    .map((relative) => path.resolve(folder, relative.replaceAll('\\', '/')));
}

/** Apps often share one folder of extensions, and each lists only some of them. */
function siblingsOf(dependencies: string[]): string[] {
  const parents = dependencies.map((folder) => path.dirname(folder));
  return [...new Set(parents)].filter((folder) => path.basename(folder) === 'extension').flatMap(childrenOf);
}

/**
 * Finds the app's packages, the installed ones first, then its `path` dependencies and theirs, then those only offered.
 */
export function findAddons({ root, lone }: AppLocation, read: (key: FileKey) => SourceFile): AddonFolder[] {
  const addons: AddonFolder[] = [];
  const seen = new Set([root]);
  const names = new Set<string>();
  const linked = lone ? [] : pathDependencies(root, textOf(read(MANIFEST)), ['dependencies', 'dev_dependencies']);
  const installed = lone ? [] : installedFolders(root);
  const outer = lone ? [] : outerFolders(root);
  const siblings = siblingsOf(linked);
  const library = readableLibrary();

  function add(folder: string, origin: AddonFolder['origin']): void {
    const real = realLocation(folder);
    if (seen.has(real)) return;
    seen.add(real);
    if (origin !== 'path' && !statOf(path.join(folder, 'manifest.json'))) return;
    const key = keyOf(root, folder);
    const manifest = read(`${key}/manifest.json`);
    if (manifest.status === 'missing') return;
    read(`${key}/property.json`);
    // A system package holds a runtime or a library, whose code addresses no node.
    const code = /_packages\/system\/[^/]+$/.test(key)
      ? { language: 'unknown' as const, code: { routes: [], baseClasses: [] } }
      : readAddonCode(root, key, textOf(manifest));
    const unused = outer.includes(folder) && !textOf(read(PROPERTY)).includes(`"${path.basename(folder)}"`);
    const addon = { folder: key, origin, ...(unused && { unused }), ...code };
    addons.push(addon);
    if (library.length > 0) names.add(asString(asObject(parseDocument(textOf(manifest)).value)?.name) ?? '');
    if (belongsToApp(addon)) linked.push(...pathDependencies(real, textOf(manifest), ['dependencies']));
  }

  const isBorrowed = (folder: string): boolean => library.some((top) => isInside(top, folder) && !isInside(top, root));
  // An example that names its addons by path, or has a runtime of its own, runs where it is.
  const runsAlone = linked.length > 0 || statOf(path.join(root, 'ten_packages/system/ten_runtime')) !== undefined;
  for (const folder of runsAlone ? installed : [...installed, ...outer]) add(folder, 'installed');
  linked.push(...installed.flatMap((folder) => mendLink(folder) ?? []));
  for (const folder of linked) add(folder, 'path');
  for (const folder of [...siblings, ...outer]) add(folder, isBorrowed(folder) ? 'library' : 'nearby');
  for (const folder of childrenOf(productPath('addons'))) add(folder, 'bundled');
  const property = library.length > 0 ? parseDocument(textOf(read(PROPERTY))).value : undefined;
  for (const { folder } of addonsToBorrow(library, names, property)) add(folder, 'library');
  return addons;
}
