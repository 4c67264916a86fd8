import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { commandOf, usesShell } from './scripts';

const MAIN_SOURCES = ['main.go', 'main.py', 'main.cc', 'src/main.cc', 'src/main.ts', 'src/index.ts', 'bin/main'];
/** This matches the flag as it is spelt in text, in a pattern, for Go's `flag` and for Node's `parseArgs`. */
const PROPERTY_FLAG =
  /(?<![\w-])-(-\??|\{1,2\}|\+)?property\b|flag\.String(Var)?\([^)]*"property"|\bproperty: *\{ *type: *["']string/;
const READS_ARGUMENTS = /\$\{?[@*1-9]|%[*1-9]|\$args|argv\b|\bflag\.|\bos\.Args|parse\w*args/i;
/** A word that may name a file, without the variable or the `$(dirname …)` that it starts from. */
const FILE_NAME = /(?<![\w$.{-])(?:\.{1,2}\/)*[\w-]+(?:[./\\][\w-]+)+/g;
const MAX_SCRIPT_BYTES = 1024 * 1024;
const MAX_DEPTH = 3;

interface Source {
  file: string;
  text: string;
}

export interface StartScriptFacts {
  takesPropertyFile: boolean;
  /** It starts `bin/main`, which is not there. */
  lacksProgram: boolean;
}

/** Reads those of the names that are text files in one of the folders. */
async function readSources(folders: string[], names: string[]): Promise<Source[]> {
  const files = new Set(folders.flatMap((folder) => names.map((name) => path.resolve(folder, name))));
  const sources = [...files].map(async (file) => {
    const info = await stat(file).catch(() => undefined);
    const text = info?.isFile() && info.size <= MAX_SCRIPT_BYTES ? await readFile(file, 'utf8').catch(() => '') : '';
    return text && !text.includes('\0') ? [{ file, text }] : [];
  });
  return (await Promise.all(sources)).flat();
}

/** Says whether one of these takes the flag, or hands its arguments to a program that does. */
async function anyTakesFlag(root: string, sources: Source[], depth = 0): Promise<boolean> {
  for (const { file, text } of sources.filter((source) => READS_ARGUMENTS.test(source.text))) {
    if (PROPERTY_FLAG.test(text)) return true;
    if (depth === MAX_DEPTH) continue;
    const names = [...(text.match(FILE_NAME) ?? []), ...(depth === 0 ? MAIN_SOURCES : [])];
    if (await anyTakesFlag(root, await readSources([root, path.dirname(file)], names), depth + 1)) return true;
  }
  return false;
}

/** `--property` belongs to an app's own `main` and not to TEN, so only the app's source can tell. */
export async function readStartScript(root: string, script: string): Promise<StartScriptFacts> {
  const wrappers = await readSources([root], commandOf(script));
  const first = wrappers.length > 0 ? wrappers : await readSources([root], MAIN_SOURCES);
  const built = ['bin/main', 'bin/main.exe'].some((file) => existsSync(path.join(root, file)));
  const texts = [script, ...wrappers.map(({ text }) => text)];
  return {
    // After `sh -c`, further arguments would become the shell's own.
    takesPropertyFile: !usesShell(script) && (await anyTakesFlag(root, first)),
    lacksProgram: !built && texts.some((text) => /\bbin[/\\]main\b(?!\.\w)/.test(text)),
  };
}
