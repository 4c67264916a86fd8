import path from 'node:path';
import { textOf } from '../../shared/edit/apply';
import { isJsonObject } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import { type AddonFolder, belongsToApp, type FileKey, type SourceFile } from '../../shared/model/snapshot';
import { productPath } from '../platform/paths';
import { readAddonCode } from './addon-code';
import { keyOf, namesIn, realLocation, statOf } from './disk';

export const PACKAGES_FOLDERS = ['ten_packages', 'nyra_packages', 'addon'];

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
export function findAddons(root: string, read: (key: FileKey) => SourceFile): AddonFolder[] {
  const addons: AddonFolder[] = [];
  const seen = new Set([root]);
  const linked = pathDependencies(root, textOf(read('manifest.json')), ['dependencies', 'dev_dependencies']);
  const siblings = siblingsOf(linked);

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
    const addon = { folder: key, origin, ...code };
    addons.push(addon);
    if (belongsToApp(addon)) linked.push(...pathDependencies(real, textOf(manifest), ['dependencies']));
  }

  for (const folder of installedFolders(root)) add(folder, 'installed');
  for (const folder of linked) add(folder, 'path');
  for (const folder of siblings) add(folder, 'nearby');
  for (const folder of childrenOf(productPath('addons'))) add(folder, 'bundled');
  return addons;
}
