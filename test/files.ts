import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { execa, execaSync } from 'execa';
import { corpusFromCheckout } from './ten-corpus';

export const repo = path.resolve(import.meta.dirname, '..');

const { TEN_CHECKOUT, PATCHBAY_TEN_AI_BASE, CI } = process.env;
const sharedCorpus = path.resolve(repo, '../shared/corpus');
const hasSharedCorpus = existsSync(sharedCorpus);

/** This folder holds TEN's real apps. Without `../shared/corpus`, they are taken from `TEN_CHECKOUT`. */
export const corpus =
  !hasSharedCorpus && TEN_CHECKOUT ? corpusFromCheckout(TEN_CHECKOUT, path.join(repo, '.cache/corpus')) : sharedCorpus;

/** This folder holds the standard interfaces of `ten_ai_base`, which has a repository of its own. */
export const aiBaseApi =
  !hasSharedCorpus && PATCHBAY_TEN_AI_BASE
    ? path.resolve(PATCHBAY_TEN_AI_BASE, 'api')
    : path.join(sharedCorpus, 'ten_ai_base/api');

/** These cases are labelled with the verdicts of TEN's tests. A checkout does not have the labels. */
export const verdictCases = path.join(sharedCorpus, 'cases');

/** Tells `skipIf` that a test's data is missing. In CI the test runs all the same, and fails. */
export const isMissing = (folder: string) => !existsSync(folder) && !CI;

export const noCorpus = isMissing(corpus);

const made: string[] = [];

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'patchbay-test-')));
  made.push(folder);
  return folder;
}

export function removeScratchFolders() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** Writes each file under `folder`. Anything but text or bytes is written as JSON. */
export function writeFiles(files: Record<string, unknown>, folder = scratchFolder()) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(file, raw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

export function copySample() {
  const app = path.join(scratchFolder(), 'voice-agent');
  cpSync(path.join(repo, 'examples/voice-agent'), app, { recursive: true });
  return app;
}

/** A writable copy of one of the corpus's example apps, with the extensions that its `path` dependencies name. */
export function copyCorpusApp(example: string) {
  const agents = path.join(scratchFolder(), 'agents');
  for (const part of ['ten_packages', `examples/${example}`]) {
    cpSync(path.join(corpus, 'current/agents', part), path.join(agents, part), { recursive: true });
  }
  if (process.platform !== 'win32') execaSync('chmod', ['-R', 'u+w', agents]);
  return path.join(agents, 'examples', example, 'tenapp');
}

/** Runs the built command line. It does not throw on a non-zero exit. */
export function patchbay(args: string[], options: { cwd?: string; env?: Record<string, string> } = {}) {
  return execa(process.execPath, [path.join(repo, 'bin/patchbay.js'), ...args], { reject: false, ...options });
}

/** TEN's examples are much alike, so a slow test takes every fourth, unless `PATCHBAY_THOROUGH` asks for all. */
export function someOf<Item>(examples: Item[]) {
  return process.env.PATCHBAY_THOROUGH ? examples : examples.filter((_, index) => index % 4 === 0);
}
