import path from 'node:path';
import type { AppList } from '../../shared/contract/workspace';
import { textOf } from '../../shared/edit/apply';
import { looksLikeOneGraph, looksLikeProperty } from '../../shared/format/sniff';
import { UserError } from '../../shared/model/errors';
import { MANIFEST, PROPERTY } from '../../shared/model/file-key';
import type { AppLocation } from '../../shared/model/snapshot';
import { realLocation, statOf } from './disk';
import { findApps } from './find-apps';
import { hasForeignManifest, mendLink, PACKAGES_FOLDERS, packageIn } from './package-folder';
import { isCopy } from './pasted';
import { readSourceFile } from './source-file';
import { MOST_FOLDERS } from './walk';

/** A path names one app, a folder with several, or a file that holds only one graph. */
export type Located = { location: AppLocation; list?: AppList } | { list: AppList } | { graphFile: string };

const PACKAGE_TYPE = /^(app|extension|extension_group|system|protocol|addon_loader)$/;

function hasManifest(folder: string): boolean {
  return statOf(path.join(folder, MANIFEST)) !== undefined && !hasForeignManifest(folder);
}

/** `task use` links an example's two files into `agents`, by their paths in the container. */
function linkedExample(folder: string): string | undefined {
  const manifest = mendLink(path.join(folder, MANIFEST));
  return manifest && path.dirname(manifest);
}

function appIn(folder: string): AppLocation | undefined {
  const root = [folder, path.join(folder, 'tenapp'), linkedExample(folder)].find((own) => own && hasManifest(own));
  if (root) return { root: realLocation(root) };
  const bare = [folder, path.join(folder, 'tenapp')].find((own) => statOf(path.join(own, PROPERTY)));
  if (!bare) return undefined;
  // Where addons are installed, it is an app that has lost its manifest.
  const hasAddons = PACKAGES_FOLDERS.some((name) => statOf(path.join(bare, name, 'extension')));
  return hasAddons ? { root: realLocation(bare) } : loneIn(realLocation(bare));
}

export function loneIn(root: string): AppLocation {
  return { root, lone: isCopy(root) ? 'copy' : 'file' };
}

function locateFile(given: string): Located {
  const own = [MANIFEST, PROPERTY].includes(path.basename(given)) ? appIn(path.dirname(given)) : undefined;
  if (own) return { location: own };
  const source = readSourceFile(given);
  if (source.status === 'unreadable') throw new UserError(`${given}: ${source.reason}`);
  if (looksLikeOneGraph(textOf(source))) return { graphFile: given };
  if (!looksLikeProperty(textOf(source))) {
    throw new UserError(`${given} is not a TEN property file: it has no "predefined_graphs".`);
  }
  const file = realLocation(given);
  const root = path.dirname(file);
  const place = packageIn(root).type === 'app' ? { root } : loneIn(root);
  return { location: { ...place, ...(path.basename(file) !== PROPERTY && { propertyName: path.basename(file) }) } };
}

function isTenPackage({ root, lone }: AppLocation): boolean {
  return !lone && (PACKAGE_TYPE.test(packageIn(root).type ?? '') || statOf(path.join(root, PROPERTY)) !== undefined);
}

export class NoAppHere extends UserError {}

/** Finds what an absolute path names. A folder with just one app below it names that app. */
export async function locate(given: string): Promise<Located> {
  const target = mendLink(given) ?? given;
  const stats = statOf(target);
  if (!stats) throw new UserError(`There is no folder or file ${target}.`);
  if (!stats.isDirectory()) return locateFile(target);
  const location = appIn(target);
  if (location && isTenPackage(location)) return { location };
  const list = await findApps(target);
  const [first, second] = list.apps.filter(({ inTests }) => !inTests);
  // A manifest of some other kind hides no app below it, and a stray property.json does not hide several.
  if (location && !(location.lone ? second : first)) return { location };
  if (first) return second || !list.complete ? { list } : { location: { root: first.path }, list };
  const where = list.complete ? 'below it' : `in the first ${MOST_FOLDERS.toLocaleString('en')} folders below it`;
  throw new NoAppHere(`${target} is not a TEN app: it has no manifest.json, and there is no app ${where}.`);
}
