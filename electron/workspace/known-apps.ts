import { UserError } from '../../shared/model/errors';
import { MANIFEST, PROPERTY } from '../../shared/model/file-key';
import { stored } from '../platform/stored';
import { statOf } from './disk';

const MOST_RECENT = 12;

const recent = stored<{ path: string; name: string }[]>('recent.json', 1, []);
const trusted = stored<string[]>('trusted.json', 1, []);

export function recentApps(): { path: string; name: string; exists: boolean }[] {
  return recent.read().map((app) => ({ ...app, exists: isStillThere(app.path) }));
}

function isStillThere(path: string): boolean {
  return statOf(path)?.isFile() || [MANIFEST, PROPERTY].some((name) => statOf(`${path}/${name}`));
}

export function rememberApp(path: string, name: string): void {
  try {
    recent.update((apps) => [{ path, name }, ...apps.filter((app) => app.path !== path)].slice(0, MOST_RECENT));
  } catch (error) {
    // The app is open all the same.
    if (!(error instanceof UserError)) throw error;
    console.error(`patchbay: ${error.message}`);
  }
}

/** Trust is given to one real folder. It does not reach the apps below it. */
export function isTrusted(root: string): boolean {
  return trusted.read().includes(root);
}

export function trustFolder(root: string): void {
  trusted.update((folders) => [...new Set([...folders, root])]);
}
