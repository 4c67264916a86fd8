import { existsSync } from 'node:fs';
import path from 'node:path';
import type { App } from '../../shared/model/app';
import { MANIFEST } from '../../shared/model/file-key';
import { valueIn } from '../../shared/model/files';
import { asObject, isJsonObject, type JsonObject } from '../../shared/model/json';
import type { Variables } from '../../shared/model/variables';

const SHELL = process.platform === 'win32' ? ['cmd.exe', '/c'] : ['sh', '-c'];

export function manifestOf(app: App): JsonObject {
  return asObject(valueIn(app.snapshot, MANIFEST)) ?? {};
}

export function scriptsOf(app: App): Record<string, string> {
  const { scripts } = manifestOf(app);
  const entries = isJsonObject(scripts) ? Object.entries(scripts) : [];
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

export function usesShell(script: string): boolean {
  return script.toLowerCase().startsWith(SHELL.join(' '));
}

/** Splits a script as `tman run` does: on white space, with no shell unless it asks for one. */
export function commandOf(script: string): string[] {
  if (usesShell(script)) return [...SHELL, script.slice(SHELL.join(' ').length).trim()];
  return script.trim().split(/\s+/);
}

const GET_TMAN: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'brew install TEN-framework/ten-framework/tman',
  win32: 'winget install TEN-framework.tman',
  linux: 'sudo add-apt-repository ppa:ten-framework/ten-framework && sudo apt install tman',
};

/** Tells how to get `tman`, or nothing when it is on the PATH. */
export function tmanAdvice(variables: Variables): string | undefined {
  const program = process.platform === 'win32' ? 'tman.exe' : 'tman';
  const folders = (variables.PATH ?? variables.Path ?? '').split(path.delimiter);
  if (folders.some((folder) => existsSync(path.join(folder, program)))) return undefined;
  const command = GET_TMAN[process.platform];
  const releases = 'from github.com/TEN-framework/ten-framework/releases';
  return `tman is not on the PATH. Get it ${command ? `with \`${command}\`, or ${releases}` : releases}.`;
}
