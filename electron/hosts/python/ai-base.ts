import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { UserError } from '../../../shared/model/errors';
import type { Variables } from '../../../shared/model/variables';
import { cachePath } from '../../platform/paths';
import { type Progress, runTool, whyToolFailed } from '../../platform/run-tool';
import { stored } from '../../platform/stored';
import { readSource } from './source';

export const AI_BASE_REPOSITORY = 'https://github.com/TEN-framework/ten_ai_base';

/** A copy of TEN's `ten_ai_base`, which Patchbay does not ship. */
export interface AiBase {
  /** Holds its manifest and requirements. */
  folder: string;
  /** Goes on Python's path. */
  importFolder: string;
  version?: string;
}

const chosen = stored<{ folder?: string }>('ten-ai-base.json', 1, {});

/** Takes the package's folder, its `interface`, or the Python package inside that. */
function readAiBase(given: string): AiBase | undefined {
  const start = path.resolve(given.trim().replace(/^~(?=$|[\\/])/, homedir));
  const importFolder = [path.join(start, 'interface'), start, path.dirname(start)].find((folder) =>
    existsSync(path.join(folder, 'ten_ai_base/__init__.py')),
  );
  if (!importFolder) return undefined;
  const folder = path.basename(importFolder) === 'interface' ? path.dirname(importFolder) : importFolder;
  const version = readSource(path.join(folder, 'manifest.json'))?.match(/"version"\s*:\s*"([^"]+)"/)?.[1];
  return { folder, importFolder, version };
}

/** Lists the copies in order of preference. `PATCHBAY_TEN_AI_BASE` rules out the others. */
export function findAiBases(appFolders: string[], { PATCHBAY_TEN_AI_BASE: named }: Variables): AiBase[] {
  const installed = appFolders.map((app) => path.join(app, 'ten_packages/system/ten_ai_base'));
  return (named ? [named] : [...installed, chosen.read().folder]).flatMap(
    (folder) => (folder && readAiBase(folder)) || [],
  );
}

export function useAiBase(folder: string): void {
  const base = readAiBase(folder);
  if (!base) throw new UserError(`${folder} is not ten_ai_base: it has no interface/ten_ai_base/__init__.py.`);
  chosen.update(() => ({ folder: base.folder }));
}

/** Fetches the newest revision, in place of an earlier clone, and uses it. */
export async function cloneAiBase(progress: Progress): Promise<void> {
  const target = cachePath('ten_ai_base');
  const partial = `${target}.${process.pid}`;
  mkdirSync(path.dirname(target), { recursive: true });
  try {
    const result = await runTool(['git', 'clone', '--depth', '1', AI_BASE_REPOSITORY, partial], {
      ...progress,
      cwd: path.dirname(target),
      env: { ...process.env, GIT_TERMINAL_PROMPT: '0' },
    });
    if (!result.ok || !readAiBase(partial)) {
      const cause = result.tail.length > 0 ? whyToolFailed(result) : `git ${result.ending}.`;
      throw new UserError(
        `Cannot clone ${AI_BASE_REPOSITORY}. Download it yourself and point to its folder.\n${cause}`,
      );
    }
    rmSync(target, { recursive: true, force: true });
    renameSync(partial, target);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  useAiBase(target);
}
