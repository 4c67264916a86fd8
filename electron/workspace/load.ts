import { homedir } from 'node:os';
import path from 'node:path';
import type { FoundApp } from '../../shared/contract/workspace';
import { readApp } from '../../shared/format/read-app';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { isRemote, LOCK, MANIFEST, PROPERTY } from '../../shared/model/file-key';
import {
  type AppLocation,
  type AppSnapshot,
  diskKey,
  type FileKey,
  locationOf,
  type SourceFile,
} from '../../shared/model/snapshot';
import { readAppFile } from './app-file';
import { findAddons } from './catalogue';
import { isInside, keyOf } from './disk';
import { findEnvFile, variableNames } from './env';
import { locate } from './locate';
import { allowedImports, fetchImport } from './remote-imports';
import { finishInterruptedSave } from './save-journal';
import { readSourceFile } from './source-file';

/** Links can make one file import itself under ever new names. */
const MOST_IMPORT_ROUNDS = 200;

/** The texts of the http(s) imports that have been fetched. */
export type RemoteFiles = Map<string, SourceFile>;

/** Makes an absolute path from what a user typed. */
export function resolveUserPath(given: string): string {
  return path.resolve(given.replace(/^~(?=$|[\\/])/, () => homedir()));
}

/** Gives a line for each app, with its name and a path that can be typed. */
export function describeApps(apps: FoundApp[]): string[] {
  const width = Math.min(40, Math.max(...apps.map(({ name }) => name.length)));
  const shown = (root: string): string => (isInside(process.cwd(), root) ? keyOf(process.cwd(), root) : root);
  return apps.map(({ name, path: root }) => `${name.padEnd(width)}  ${shown(root)}`);
}

async function locateOneApp(given: string): Promise<AppLocation> {
  const found = await locate(resolveUserPath(given));
  if ('location' in found) return found.location;
  if ('graphFile' in found) {
    throw new UserError(`${found.graphFile} holds only a graph. Name the app or the property file that imports it.`);
  }
  const apps = found.list.apps.filter(({ inTests }) => !inTests);
  throw new UserError(
    [`${found.list.folder} is not an app itself. Name one of those in it:`, ...describeApps(apps)].join('\n  '),
  );
}

export function readFile(location: AppLocation, key: FileKey, remote: RemoteFiles): SourceFile {
  if (isRemote(key)) return remote.get(key) ?? { status: 'needs-consent' };
  // The user named this very file, and it was seen to hold graphs.
  if (diskKey(location, key) !== key) return readSourceFile(path.join(location.root, diskKey(location, key)));
  return readAppFile(location.root, key);
}

/** Reads the app, its addons and their imports through `source`, and the files in `also` though nothing imports them. */
export function assembleApp(location: AppLocation, source: (key: FileKey) => SourceFile, also: FileKey[] = []): App {
  const { root } = location;
  const files: AppSnapshot['files'] = {};
  function read(key: FileKey): SourceFile {
    files[key] ??= source(key);
    return files[key];
  }
  for (const key of [...(location.lone ? [PROPERTY] : [MANIFEST, PROPERTY, LOCK]), ...also]) read(key);
  const envFile = findEnvFile(root);
  const rest = {
    ...locationOf(location),
    addons: findAddons(location, read),
    ...variableNames(envFile),
    ...(envFile && { envFile: keyOf(root, envFile) }),
  };
  for (let round = 0; round < MOST_IMPORT_ROUNDS; round++) {
    const app = readApp({ ...rest, files: { ...files } });
    if (app.wanted.length === 0) return app;
    for (const key of app.wanted) read(key);
  }
  throw new UserError(`The imports of ${root} are nested more than ${MOST_IMPORT_ROUNDS} deep.`);
}

/** Fetches the imports that the user agreed to earlier, and what they import in turn, as far as agreed. */
export async function fetchAllowed(app: App, remote: RemoteFiles, reread: () => App): Promise<App> {
  const { root, files } = app.snapshot;
  const waiting = Object.keys(files).filter((key) => files[key]?.status === 'needs-consent');
  const urls = waiting.length > 0 ? allowedImports(root).filter((url) => waiting.includes(url)) : [];
  if (urls.length === 0) return app;
  await Promise.all(urls.map(async (url) => remote.set(url, await fetchImport(url))));
  return fetchAllowed(reread(), remote, reread);
}

/** Reads an app from disk. It runs nothing, and fetches only what the user has agreed to for this folder. */
export async function loadLocation(location: AppLocation, remote: RemoteFiles = new Map()): Promise<App> {
  finishInterruptedSave(location.root);
  const read = (): App => assembleApp(location, (key) => readFile(location, key, remote));
  const app = read();
  for (const key of [MANIFEST, PROPERTY]) {
    const file = app.snapshot.files[key];
    if (file?.status === 'unreadable')
      throw new UserError(`${path.join(location.root, diskKey(location, key))}: ${file.reason}`);
  }
  return fetchAllowed(app, remote, read);
}

/** Reads what a user has named: an app's folder, a property file, or a folder with one app below it. */
export async function loadApp(given: string): Promise<App> {
  return loadLocation(await locateOneApp(given));
}
