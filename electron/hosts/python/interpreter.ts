import { homedir } from 'node:os';
import path from 'node:path';
import { execa } from 'execa';
import type { Variables } from '../../../shared/model/variables';
import { productPath } from '../../platform/paths';

export interface Python {
  executable: string;
  /** The minor version, such as the 11 of 3.11. */
  minor: number;
}

/** Holds our `ten_runtime` and the two entry scripts. */
export const RUNTIME_FOLDER = productPath('electron/hosts/python/runtime');

const OLDEST = 10;
/** 3.13 dropped `audioop` and others that extensions written for TEN's 3.10 import, so it is the last resort. */
const NEWEST_PREFERRED = 12;
const VERSIONED = [10, 11, 12, 13, 14, 15].map((minor) => `python3.${minor}`);
const PROBE = 'import json, sys; print(json.dumps([sys.executable, sys.version_info[0], sys.version_info[1]]))';

/** A desktop app's PATH lacks what the user's shell adds. */
export function usualPlaces(program: string): string[] {
  const home = ['.local/bin', '.cargo/bin'].map((folder) => path.join(homedir(), folder));
  const system = process.platform === 'darwin' ? ['/opt/homebrew/bin', '/usr/local/bin'] : [];
  return [program, ...[...system, ...home].map((folder) => path.join(folder, program))];
}

/**
 * Gives what a short script prints as JSON. It never runs in a user's folder, where an import could find their code.
 */
export async function askPython(command: string[], script: string, env: Variables = {}): Promise<unknown> {
  const [program = '', ...args] = command;
  try {
    const { stdout } = await execa(program, [...args, '-B', '-c', script], {
      cwd: RUNTIME_FOLDER,
      env,
      timeout: 30_000,
    });
    return JSON.parse(stdout.split('\n').at(-1) ?? '');
  } catch {
    return undefined;
  }
}

async function probe(command: string[]): Promise<Python | undefined> {
  const answer = await askPython(command, PROBE);
  if (!Array.isArray(answer)) return undefined;
  return answer[1] === 3 && answer[2] >= OLDEST ? { executable: answer[0], minor: answer[2] } : undefined;
}

async function search(): Promise<Python | undefined> {
  const candidates =
    process.platform === 'win32'
      ? [['python'], ...['-3.12', '-3.11', '-3.10', '-3'].map((version) => ['py', version]), ['python3']]
      : ['python3', 'python', ...VERSIONED].flatMap(usualPlaces).map((program) => [program]);
  let newer: Python | undefined;
  for (const candidate of candidates) {
    const python = await probe(candidate);
    if (python && python.minor <= NEWEST_PREFERRED) return python;
    newer ??= python;
  }
  return newer;
}

const found = new Map<string, Promise<Python | undefined>>();

/** Finds the Python that `PATCHBAY_PYTHON` names, or else the machine's. A failure is not remembered. */
export async function findPython({ PATCHBAY_PYTHON: named = '' }: Variables): Promise<Python | undefined> {
  const asked = found.get(named) ?? (named ? probe([/[\\/]/.test(named) ? path.resolve(named) : named]) : search());
  found.set(named, asked);
  const python = await asked;
  if (!python) found.delete(named);
  return python;
}

export function noPythonMessage({ PATCHBAY_PYTHON: named }: Variables): string {
  return named
    ? `PATCHBAY_PYTHON names ${named}, which does not run as Python 3.${OLDEST} or later.`
    : `Python 3.${OLDEST} or later was not found. Install it, or name an interpreter in PATCHBAY_PYTHON.`;
}

export function venvPython(folder: string, platform: NodeJS.Platform = process.platform): string {
  return platform === 'win32'
    ? path.win32.join(folder, 'Scripts', 'python.exe')
    : path.posix.join(folder, 'bin/python');
}
