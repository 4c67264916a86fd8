import { homedir } from 'node:os';
import path from 'node:path';
import { readApp } from '../../shared/format/read-app';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { isRemote, LOCK, MANIFEST, PROPERTY } from '../../shared/model/file-key';
import type { AppSnapshot, FileKey, SourceFile } from '../../shared/model/snapshot';
import { readAppFile } from './app-file';
import { findAddons } from './catalogue';
import { keyOf, realLocation, statOf } from './disk';
import { findEnvFile, variableNames } from './env';
import { allowedImports, fetchImport } from './remote-imports';
import { finishInterruptedSave } from './save-journal';
import { isPackageFile } from './source-file';

/** Links can make one file import itself under ever new names. */
const MOST_IMPORT_ROUNDS = 200;

/** The texts of the http(s) imports that have been fetched. */
export type RemoteFiles = Map<string, SourceFile>;

/** Makes an absolute path from what a user typed. */
export function resolveUserPath(given: string): string {
  return path.resolve(given.replace(/^~(?=$|[\\/])/, () => homedir()));
}

export function holdsPackage(folder: string): boolean {
  return [MANIFEST, PROPERTY].some((name) => statOf(path.join(folder, name)));
}

export function appFolderIn(folder: string): string | undefined {
  return [folder, path.join(folder, 'tenapp')].find(holdsPackage);
}

/** Takes the app folder, one of its two files, or the project folder that has it as `tenapp`. */
function findAppFolder(given: string): string {
  const target = resolveUserPath(given);
  const stats = statOf(target);
  if (!stats) throw new UserError(`There is no folder ${target}.`);
  if (!stats.isDirectory() && !isPackageFile(path.basename(target))) {
    throw new UserError(`${target} is a file. Name the app's folder, which holds manifest.json.`);
  }
  const folder = stats.isDirectory() ? target : path.dirname(target);
  const root = appFolderIn(folder);
  if (!root) throw new UserError(`${folder} is not a TEN app: it has no manifest.json.`);
  return realLocation(root);
}

export function readFile(root: string, key: FileKey, remote: RemoteFiles): SourceFile {
  return isRemote(key) ? (remote.get(key) ?? { status: 'needs-consent' }) : readAppFile(root, key);
}

/** Reads the app, its addons and their imports through `source`, and the files in `also` though nothing imports them. */
export function assembleApp(root: string, source: (key: FileKey) => SourceFile, also: FileKey[] = []): App {
  const files: AppSnapshot['files'] = {};
  function read(key: FileKey): SourceFile {
    files[key] ??= source(key);
    return files[key];
  }
  for (const key of [MANIFEST, PROPERTY, LOCK, ...also]) read(key);
  const envFile = findEnvFile(root);
  const rest = {
    root,
    addons: findAddons(root, read),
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
export async function loadApp(folder: string, remote: RemoteFiles = new Map()): Promise<App> {
  const root = findAppFolder(folder);
  finishInterruptedSave(root);
  const read = (): App => assembleApp(root, (key) => readFile(root, key, remote));
  const app = read();
  for (const key of [MANIFEST, PROPERTY]) {
    const file = app.snapshot.files[key];
    if (file?.status === 'unreadable') throw new UserError(`${path.join(root, key)}: ${file.reason}`);
  }
  return fetchAllowed(app, remote, read);
}
