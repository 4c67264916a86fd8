import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function findProductRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!existsSync(path.join(folder, 'package.json'))) {
    if (folder === path.dirname(folder)) throw new Error('Patchbay cannot find its own package.json.');
    folder = path.dirname(folder);
  }
  return folder;
}

const productRoot = findProductRoot();

/** Gives the path of a file that ships with Patchbay, in a checkout, an npm install or a packaged app. */
export function productPath(...parts: string[]): string {
  // Child processes cannot read inside Electron's archive, so what they need is unpacked beside it.
  return path.join(productRoot.replace(/app\.asar$/, 'app.asar.unpacked'), ...parts);
}

export const rendererFolder = path.join(productRoot, '.vite/renderer/main_window');
export const preloadFile = path.join(productRoot, '.vite/build/preload.cjs');

function userFolder(kind: 'config' | 'cache'): string {
  const { PATCHBAY_HOME, APPDATA, LOCALAPPDATA, XDG_CONFIG_HOME, XDG_CACHE_HOME } = process.env;
  if (PATCHBAY_HOME) return path.join(PATCHBAY_HOME, kind);
  const config = kind === 'config';
  if (process.platform === 'win32') {
    return path.join((config ? APPDATA : LOCALAPPDATA) ?? homedir(), 'patchbay', kind);
  }
  if (process.platform === 'darwin') {
    return path.join(homedir(), 'Library', config ? 'Application Support' : 'Caches', 'patchbay');
  }
  return path.join((config ? XDG_CONFIG_HOME : XDG_CACHE_HOME) || path.join(homedir(), `.${kind}`), 'patchbay');
}

/** Gives a path for what the user would miss, such as settings, trusted folders and unsaved work. */
export function configPath(...parts: string[]): string {
  return path.join(userFolder('config'), ...parts);
}

/** Gives a path for what can be made again, such as virtual environments and compiled addons. */
export function cachePath(...parts: string[]): string {
  return path.join(userFolder('cache'), ...parts);
}
