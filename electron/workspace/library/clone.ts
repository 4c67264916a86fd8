import path from 'node:path';
import type { LibraryFolder } from '../../../shared/contract/library';
import { UserError } from '../../../shared/model/errors';
import { fillFolder } from '../../platform/fill-folder';
import { configPath } from '../../platform/paths';
import { type Progress, runTool, whyToolFailed } from '../../platform/run-tool';
import { statOf } from '../disk';
import { addToLibrary } from './folders';

/** Apps come to depend on the clone by its path, so it is not put in the cache. */
export function cloneOffer(): { address: string; folder: string } {
  const address = process.env.PATCHBAY_TEN_REPOSITORY || 'https://github.com/TEN-framework/ten-framework';
  return { address, folder: configPath('library', 'ten-framework') };
}

/** Clones the newest commit of TEN's repository and adds it to the library. An earlier clone is used as it is. */
export async function cloneTen(progress: Progress): Promise<LibraryFolder> {
  const { address, folder } = cloneOffer();
  await fillFolder(folder, progress, {
    isWhole: () => statOf(path.join(folder, '.git')) !== undefined,
    async fill(partial) {
      const result = await runTool(['git', 'clone', '--depth', '1', '--progress', '--', address, partial], {
        ...progress,
        cwd: process.cwd(),
        env: { ...process.env, GIT_TERMINAL_PROMPT: '0', GIT_LFS_SKIP_SMUDGE: '1' },
      });
      if (result.ok) return;
      const cause = result.tail.length > 0 ? whyToolFailed(result) : `git ${result.ending}.`;
      throw new UserError(`Cannot clone ${address}. Download it yourself and add its folder.\n${cause}`);
    },
  });
  return addToLibrary(folder);
}
