import { cp, mkdir, mkdtemp, readdir, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { App } from '../../shared/model/app';
import { BRIDGE_ADDON } from '../../shared/model/bridge';
import { PROPERTY } from '../../shared/model/file-key';
import { isProcessAlive } from '../platform/process-alive';
import { copyBridge } from './bridge/install';

const PREFIX = 'patchbay-launch-';

/** Links each folder and copies each JSON file, since Windows lets anyone link only folders. */
async function mirror(from: string, to: string, except: string): Promise<void> {
  await mkdir(to, { recursive: true });
  for (const name of await readdir(from).catch(() => [])) {
    const [source, target] = [path.join(from, name), path.join(to, name)];
    const found = name === except ? undefined : await stat(source).catch(() => undefined);
    if (found?.isDirectory()) await symlink(source, target, 'junction');
    else if (found && name.endsWith('.json') && name !== PROPERTY) await cp(source, target, { dereference: true });
  }
}

/** A Patchbay that was killed could not remove its folder. */
async function removeAbandoned(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const owner = new RegExp(`^${PREFIX}(\\d+)-`).exec(name)?.[1];
    if (owner && !isProcessAlive(Number(owner)))
      await removeRunFolder(path.join(tmpdir(), name)).catch(() => undefined);
  }
}

/**
 * Makes a temporary twin of the app's folder, with this property.json and with the bridge among its addons. TEN takes
 * it for the app through `TEN_APP_BASE_DIR`, so nothing is written among the user's files.
 */
export async function makeRunFolder({ snapshot, generation }: App, property: string): Promise<string> {
  await removeAbandoned();
  const folder = await mkdtemp(path.join(tmpdir(), `${PREFIX}${process.pid}-`));
  const extensions = path.join(generation.packagesFolder, 'extension');
  await writeFile(path.join(folder, PROPERTY), property, { mode: 0o600 });
  const levels = {
    '': generation.packagesFolder,
    [generation.packagesFolder]: 'extension',
    [extensions]: BRIDGE_ADDON,
  };
  for (const [level, except] of Object.entries(levels))
    await mirror(path.join(snapshot.root, level), path.join(folder, level), except);
  await copyBridge(path.join(folder, extensions, BRIDGE_ADDON));
  return folder;
}

/** Removes the links, and not what they lead to. */
export function removeRunFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}
