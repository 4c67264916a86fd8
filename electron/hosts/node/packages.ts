import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { execa } from 'execa';
import { dependencies as shipped } from '../../../package.json';
import { UserError } from '../../../shared/model/errors';
import { getOwn } from '../../../shared/model/json';
import type { Variables } from '../../../shared/model/variables';
import { fillFolder } from '../../platform/fill-folder';
import { cachePath, productPath } from '../../platform/paths';
import type { Progress } from '../../platform/run-tool';

/** Lists where Node.js looks for packages from this folder. */
function foldersAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [] : [path.join(folder, 'node_modules'), ...foldersAbove(parent)];
}

function isIn(folders: string[], name: string): boolean {
  return folders.some((folder) => existsSync(path.join(folder, name)));
}

/** Patchbay ships this very package, so an addon that asks for it needs no second copy. */
function isShipped(name: string, range: string): boolean {
  return getOwn(shipped, name) === range && isIn(foldersAbove(productPath()), name);
}

/** Lists what the addon needs from the registry. The host supplies TEN's runtime, and `file:` packages are its own. */
function dependenciesOf(addonDir: string): Record<string, string> {
  try {
    const { dependencies } = JSON.parse(readFileSync(path.join(addonDir, 'package.json'), 'utf8'));
    const all = Object.entries<string>(dependencies ?? {});
    return Object.fromEntries(
      all.filter(
        ([name, range]) => name !== 'ten-runtime-nodejs' && !/^(file|link):/.test(range) && !isShipped(name, range),
      ),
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
  const folders = [...packageFolders(addonDir, variables), ...foldersAbove(addonDir)];
  return Object.keys(dependenciesOf(addonDir)).filter((name) => !isIn(folders, name));
}

/** Installs into the cache, never into the app. An installation that is cut short leaves nothing. */
export async function installNodePackages(
  addonDir: string,
  progress: Progress,
  { scripts } = { scripts: true },
): Promise<void> {
  const dependencies = dependenciesOf(addonDir);
  const target = installFolder(addonDir);
  await fillFolder(target, progress, {
    isWhole: () => Object.keys(dependencies).every((name) => existsSync(path.join(target, 'node_modules', name))),
    async fill(cwd) {
      await writeFile(path.join(cwd, 'package.json'), JSON.stringify({ private: true, dependencies }));
      const flags = ['--no-audit', '--no-fund', ...(scripts ? [] : ['--ignore-scripts'])];
      const { signal, onLine } = progress;
      const { failed, all = '' } = await execa('npm', ['install', ...flags], { cwd, signal, all: true, reject: false });
      for (const line of all.split('\n').filter(Boolean)) onLine(line);
      if (failed) {
        throw new UserError(
          `npm could not install the packages of ${path.basename(addonDir)}. ${all || 'Is npm installed?'}`,
        );
      }
    },
  });
}
