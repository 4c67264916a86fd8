import path from 'node:path';
import type { AppList } from '../../shared/contract/workspace';
import { textOf } from '../../shared/edit/apply';
import type { AppLocation } from '../../shared/model/snapshot';
import { exampleTitle, findApps } from './find-apps';
import { resolveUserPath } from './load';
import { locate } from './locate';
import { countGraphs } from './package-folder';
import { keepCopy } from './pasted';
import { readSourceFile } from './source-file';

/** This is what a window shows for a path: an app, the apps to choose from, or both. */
export interface Opening {
  location?: AppLocation;
  list?: AppList;
}

async function appsBelowEmpty({ root, lone }: AppLocation): Promise<AppList | undefined> {
  if (lone || countGraphs(root) > 0) return undefined;
  const list = await findApps(root);
  return list.apps.some((app) => app.path !== root && !app.inTests) ? list : undefined;
}

/** `known` is the list that the window has. It stays for as long as the apps that are opened are on it. */
export async function findOpening(given: string, known?: AppList): Promise<Opening> {
  const found = await locate(resolveUserPath(given));
  if ('graphFile' in found) {
    const text = textOf(readSourceFile(found.graphFile));
    return findOpening(keepCopy(Buffer.from(text), path.basename(found.graphFile)));
  }
  if (!('location' in found)) return found;
  const { location } = found;
  const { root, propertyName, lone } = location;
  if (lone) return { location };
  const listed = known?.apps.find((app) => app.path === root);
  const list = found.list ?? (listed ? known : await appsBelowEmpty(location));
  return { location: { ...location, title: propertyName ?? listed?.name ?? exampleTitle(root) }, list };
}
