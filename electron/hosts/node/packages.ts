import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { execa } from 'execa';
import { UserError } from '../../../shared/model/errors';
import type { Variables } from '../../../shared/model/variables';
import { cachePath, productPath } from '../../platform/paths';

/** Lists what the addon needs from the registry. The host supplies TEN's runtime, and `file:` packages are its own. */
function dependenciesOf(addonDir: string): Record<string, string> {
  try {
    const { dependencies } = JSON.parse(readFileSync(path.join(addonDir, 'package.json'), 'utf8'));
    const all = Object.entries<string>(dependencies ?? {});
    return Object.fromEntries(
      all.filter(([name, range]) => name !== 'ten-runtime-nodejs' && !/^(file|link):/.test(range)),
    );
  } catch {
    return {};
  }
}

function installFolder(addonDir: string): string {
  const key = createHash('sha256')
    .update(JSON.stringify(dependenciesOf(addonDir)))
    .digest('hex');
  return cachePath('node-packages', key.slice(0, 16));
}

/**
 * Lists the folders to search after the addon's own `node_modules`. Patchbay's come last, for copies of the bundled
 * voices.
 */
export function packageFolders(addonDir: string, variables: Variables): string[] {
  const nodePath = variables.NODE_PATH?.split(path.delimiter).filter(Boolean) ?? [];
  return [path.join(installFolder(addonDir), 'node_modules'), ...nodePath, productPath('node_modules')];
}

export function missingNodePackages(addonDir: string, variables: Variables): string[] {
  const folders = packageFolders(addonDir, variables);
  for (let folder = addonDir; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    folders.push(path.join(folder, 'node_modules'));
  }
  return Object.keys(dependenciesOf(addonDir)).filter(
    (name) => !folders.some((folder) => existsSync(path.join(folder, name))),
  );
}

/** Installs into the cache, never into the app. */
export async function installNodePackages(
  addonDir: string,
  onLine: (line: string) => void,
  signal?: AbortSignal,
): Promise<void> {
  const cwd = installFolder(addonDir);
  await mkdir(cwd, { recursive: true });
  await writeFile(
    path.join(cwd, 'package.json'),
    JSON.stringify({ private: true, dependencies: dependenciesOf(addonDir) }),
  );
  const { failed, all = '' } = await execa('npm', ['install', '--no-audit', '--no-fund'], {
    cwd,
    signal,
    all: true,
    reject: false,
  });
  for (const line of all.split('\n').filter(Boolean)) onLine(line);
  if (failed) {
    throw new UserError(
      `npm could not install the packages of ${path.basename(addonDir)}. ${all || 'Is npm installed?'}`,
    );
  }
}
