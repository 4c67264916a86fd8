import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { parseDocument } from '../../shared/format/document';
import { isJsonObject, type JsonObject } from '../../shared/format/json';
import type { App } from '../../shared/graph/model';
import type { Variables } from '../runner/agent';

const SHELL = process.platform === 'win32' ? ['cmd.exe', '/c'] : ['sh', '-c'];
const MAIN_SOURCES = ['main.go', 'main.py', 'main.cc', 'src/main.cc', 'src/main.ts', 'src/index.ts', 'bin/main'];
const PROPERTY_FLAG = /(?<![\w-])--?property\b|flag\.String(Var)?\([^)]*"property"/;
const FORWARDS_ARGUMENTS = /\$\{?[@*]|%\*|\$args|\bargv\b/;
const MAX_SCRIPT_BYTES = 1024 * 1024;

export function manifestOf(app: App): JsonObject {
  const file = app.snapshot.files['manifest.json'];
  const manifest = file?.status === 'read' ? parseDocument(file.text).value : undefined;
  return isJsonObject(manifest) ? manifest : {};
}

export function scriptsOf(app: App): Record<string, string> {
  const { scripts } = manifestOf(app);
  const entries = isJsonObject(scripts) ? Object.entries(scripts) : [];
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

/** Splits a script as `tman run` does: on white space, with no shell unless it asks for one. */
export function commandOf(script: string): string[] {
  const prefix = SHELL.join(' ');
  if (script.toLowerCase().startsWith(prefix)) return [...SHELL, script.slice(prefix.length).trim()];
  return script.trim().split(/\s+/);
}

async function readTexts(root: string, files: string[]): Promise<string[]> {
  const texts = files.map(async (name) => {
    const file = path.resolve(root, name);
    const info = await stat(file).catch(() => undefined);
    const text = info?.isFile() && info.size <= MAX_SCRIPT_BYTES ? await readFile(file, 'utf8').catch(() => '') : '';
    return text && !text.includes('\0') ? [text] : [];
  });
  return (await Promise.all(texts)).flat();
}

export interface StartScriptFacts {
  takesPropertyFile: boolean;
  /** It starts `bin/main`, which is not there. */
  lacksProgram: boolean;
}

/** `--property` belongs to an app's own `main` and not to TEN, so only the app's source can tell. */
export async function readStartScript(root: string, script: string): Promise<StartScriptFacts> {
  const command = commandOf(script);
  const wrappers = await readTexts(root, command);
  const mains = await readTexts(root, MAIN_SOURCES);
  const hasFlag = (text: string): boolean => PROPERTY_FLAG.test(text);
  // After `sh -c`, further arguments would become the shell's own.
  const reachesProgram = command[1] !== SHELL[1];
  const forwarded = wrappers.every((text) => FORWARDS_ARGUMENTS.test(text)) && mains.some(hasFlag);
  const built = ['bin/main', 'bin/main.exe'].some((file) => existsSync(path.join(root, file)));
  return {
    takesPropertyFile: reachesProgram && (wrappers.some(hasFlag) || forwarded),
    lacksProgram: !built && [script, ...wrappers].some((text) => /\bbin[/\\]main\b(?!\.\w)/.test(text)),
  };
}

const GET_TMAN: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'brew install TEN-framework/ten-framework/tman',
  win32: 'winget install TEN-framework.tman',
  linux: 'sudo add-apt-repository ppa:ten-framework/ten-framework && sudo apt install tman',
};

/** How to get `tman`, or nothing when it is on the PATH. */
export function tmanAdvice(variables: Variables): string | undefined {
  const program = process.platform === 'win32' ? 'tman.exe' : 'tman';
  const folders = (variables.PATH ?? variables.Path ?? '').split(path.delimiter);
  if (folders.some((folder) => existsSync(path.join(folder, program)))) return undefined;
  const command = GET_TMAN[process.platform];
  const releases = 'from github.com/TEN-framework/ten-framework/releases';
  return `tman is not on the PATH. Get it ${command ? `with \`${command}\`, or ${releases}` : releases}.`;
}
