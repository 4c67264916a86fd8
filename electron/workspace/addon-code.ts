import { type Dirent, readdirSync } from 'node:fs';
import path from 'node:path';
import { readCodeFacts } from '../../shared/format/code-facts';
import type { AddonLanguage, CodeFacts, FileKey } from '../../shared/model/snapshot';
import { bytesOf, keyOf, realLocation, statOf } from './disk';
import { decodeLeniently } from './encoding';

const NOT_SOURCE = /^(\.|(tests?|examples?|node_modules|__pycache__|venv|vendor|third_party|ten_packages)$)/;
const COMPILED = /^(build|dist|out|lib)\//;
const TEST_FILE = /^(test_.*|conftest\.py|.*_test\.(go|py)|.*\.(test|spec|d)\.[cm]?[jt]s)$/;
const LANGUAGES: [AddonLanguage, RegExp][] = [
  ['python', /\.py$/],
  ['go', /\.go$/],
  ['nodejs', /\.[cm]?[jt]s$/],
  ['cpp', /\.(cc|cpp|c|so|dll|dylib)$/],
];
const MOST_FILES = 500;
const MOST_DEPTH = 6;
const MOST_SOURCE_BYTES = 512 * 1024;

const factsByFolder = new Map<string, { stamp: string; code: CodeFacts }>();

/** Paths relative to `folder`, the shallow ones first. */
export function listFiles(folder: string): string[] {
  const files: string[] = [];
  const queue = [''];
  for (const prefix of queue) {
    let entries: Dirent[] = [];
    try {
      entries = readdirSync(path.join(folder, prefix), { withFileTypes: true });
    } catch {
      // A folder that cannot be listed has no code to tell of.
    }
    for (const entry of entries) {
      if (NOT_SOURCE.test(entry.name) || TEST_FILE.test(entry.name)) continue;
      if (!entry.isDirectory()) files.push(prefix + entry.name);
      else if (prefix.split('/').length <= MOST_DEPTH) queue.push(`${prefix}${entry.name}/`);
    }
    if (files.length > MOST_FILES) break;
  }
  return files;
}

function languageOf(files: string[]): [AddonLanguage, RegExp | undefined] {
  const atTop = files.filter((file) => !file.includes('/'));
  // A helper script in another language must not outvote what TEN itself would load.
  const marked: AddonLanguage | undefined =
    (atTop.some((file) => file === '__init__.py' || file === 'addon.py') && 'python') ||
    (atTop.includes('go.mod') && 'go') ||
    (atTop.includes('package.json') && 'nodejs') ||
    undefined;
  const found = LANGUAGES.find(([language, ending]) =>
    marked ? language === marked : files.some((file) => ending.test(file)),
  );
  return found ?? ['unknown', undefined];
}

/** For an addon that has no code yet, the runtime that its manifest depends on tells the language. */
function declaredLanguage(manifest: string): AddonLanguage {
  return (/"\w+_runtime_(python|go|nodejs)"/.exec(manifest)?.[1] as AddonLanguage | undefined) ?? 'unknown';
}

function readText(file: string): string {
  try {
    return decodeLeniently(bytesOf(file) ?? new Uint8Array());
  } catch {
    return '';
  }
}

/** Reads an addon's source without running it. The facts are kept until one of its files changes. */
export function readAddonCode(
  root: string,
  key: FileKey,
  manifest: string,
): { language: AddonLanguage; code: CodeFacts } {
  const folder = path.resolve(root, key);
  const files = listFiles(folder);
  const [found, ending] = languageOf(files);
  const matching = found === 'cpp' ? [] : files.filter((file) => ending?.test(file)).sort();
  const written = matching.filter((file) => !COMPILED.test(file) || !file.endsWith('js'));
  const sources = (written.length > 0 ? written : matching).flatMap((name) => {
    const file = path.join(folder, name);
    const stats = statOf(file);
    // A link may lead to code that addons share, but not to a file of another kind.
    return stats?.isFile() && stats.size <= MOST_SOURCE_BYTES && ending?.test(realLocation(file))
      ? [{ file, stamp: `${stats.mtimeMs} ${stats.size}` }]
      : [];
  });

  const stamp = JSON.stringify([root, sources]);
  let facts = factsByFolder.get(folder);
  if (facts?.stamp !== stamp) {
    facts = {
      stamp,
      code: readCodeFacts(sources.map(({ file }) => ({ file: keyOf(root, file), text: readText(file) }))),
    };
    factsByFolder.set(folder, facts);
  }
  return { language: found === 'unknown' ? declaredLanguage(manifest) : found, code: facts.code };
}
