import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execaSync } from 'execa';
import { unzipSync } from 'fflate';

/** The tests count the apps and graphs of these revisions of ten-framework, whichever one is checked out. */
const PARTS = {
  current: { revision: '2e56d9659d8599350962374c0dc24725a03d73ce', folder: 'ai_agents/agents' },
  '0.8.0': { revision: '0.8.0', folder: 'agents' },
  '0.5.0': { revision: '0.5.0', folder: 'agents' },
};

function jsonFilesAt(checkout: string, tree: string) {
  const args = ['-C', checkout, 'archive', '--format=zip', tree, '*.json'];
  const { failed, stdout, stderr } = execaSync('git', args, { encoding: 'buffer', reject: false });
  if (failed) {
    throw new Error(
      `TEN_CHECKOUT (${checkout}) has no ${tree}. It must be a clone of ten-framework with its history and tags.\n${stderr ?? ''}`,
    );
  }
  return Object.entries(unzipSync(stdout)).filter(([name]) => name.endsWith('.json'));
}

/** Copies the apps' JSON files out of a checkout's history into `cache`, once, and returns the folder that has them. */
export function corpusFromCheckout(checkout: string, cache: string) {
  const corpus = path.join(cache, PARTS.current.revision);
  if (existsSync(corpus)) return corpus;
  mkdirSync(cache, { recursive: true });
  const unfinished = mkdtempSync(path.join(cache, 'unfinished-'));
  try {
    for (const [part, { revision, folder }] of Object.entries(PARTS)) {
      for (const [name, bytes] of jsonFilesAt(checkout, `${revision}:${folder}`)) {
        const file = path.join(unfinished, part, 'agents', name);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileSync(file, bytes);
      }
    }
    // Release 0.8.0 has no app until its `task use` links one of the examples into `agents`.
    const agents = path.join(unfinished, '0.8.0/agents');
    cpSync(path.join(agents, 'examples/default'), agents, { recursive: true });
    // The shared corpus lacks this lock file, and the tests must read the same app from either source.
    rmSync(path.join(unfinished, '0.5.0/agents/manifest-lock.json'));
    renameSync(unfinished, corpus);
  } catch (error) {
    rmSync(unfinished, { recursive: true, force: true });
    // Another test worker may have finished the same copy first.
    if (!existsSync(corpus)) throw error;
  }
  return corpus;
}
