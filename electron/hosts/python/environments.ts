import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { z } from 'zod';
import { UserError } from '../../../shared/model/errors';
import { writeAtomically } from '../../platform/atomic-write';
import { withFolderLock } from '../../platform/folder-lock';
import { cachePath } from '../../platform/paths';
import { type Progress, runTool, type ToolResult, whyToolFailed } from '../../platform/run-tool';
import { type Python, usualPlaces, venvPython } from './interpreter';
import { packageNames } from './requirements';

/*
 * Addons share one virtual environment for each interpreter, as they do under TEN, and it grows as they are prepared.
 * Requirements that clash with it, or that change where packages come from, get an environment of their own.
 */

const RECORD_FILE = 'patchbay.json';
const CLASH = /ResolutionImpossible|conflicting dependencies|No solution found|conflicting URLs/i;

/** The record is written last, so that an environment without one is known to be unfinished. */
const record = z.object({ version: z.literal(1), installer: z.enum(['uv', 'pip']), requirements: z.array(z.string()) });

function readRecord(folder: string): z.infer<typeof record> | undefined {
  try {
    const content = JSON.parse(readFileSync(path.join(folder, RECORD_FILE), 'utf8'));
    return existsSync(venvPython(folder)) ? record.parse(content) : undefined;
  } catch {
    return undefined;
  }
}

function foldersFor({ executable, minor }: Python, requirements: string[]): { shared: string; own: string } {
  const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);
  const parent = cachePath('python', `3.${minor}-${digest(executable)}`);
  return { shared: path.join(parent, 'shared'), own: path.join(parent, digest([...requirements].sort().join('\n'))) };
}

/** Gives the interpreter of an environment that has these requirements, or those that the shared one lacks. */
export function findEnvironment(
  python: Python,
  requirements: string[],
): { executable: string } | { missing: string[] } {
  const { shared, own } = foldersFor(python, requirements);
  if (readRecord(own)) return { executable: venvPython(own) };
  const installed = readRecord(shared)?.requirements;
  const missing = requirements.filter((line) => !installed?.includes(line));
  if (missing.length > 0) return { missing };
  return { executable: installed ? venvPython(shared) : python.executable };
}

async function findUv(): Promise<string | undefined> {
  for (const candidate of usualPlaces('uv')) {
    if (!(await execa(candidate, ['--version'], { reject: false })).failed) return candidate;
  }
  return undefined;
}

/** Resolves with the step that failed, if one did. */
async function install(
  python: Python,
  folder: string,
  wanted: string[],
  progress: Progress,
): Promise<ToolResult | undefined> {
  const before = readRecord(folder);
  // What it already has is asked for again, so that the installer finds a clash instead of replacing a pin.
  const requirements = [...new Set([...(before?.requirements ?? []), ...wanted])];
  const uv = await findUv();
  const inside = venvPython(folder);
  const list = `${folder}.txt`;
  writeFileSync(list, `${requirements.join('\n')}\n`, { mode: 0o600 });

  const steps: string[][] = [];
  if (!before) {
    rmSync(folder, { recursive: true, force: true });
    steps.push(uv ? [uv, 'venv', '--python', python.executable, folder] : [python.executable, '-m', 'venv', folder]);
  } else if (!uv && before.installer === 'uv') {
    steps.push([inside, '-m', 'ensurepip']);
  }
  steps.push(
    uv
      ? [uv, 'pip', 'install', '--python', inside, '--compile-bytecode', '-r', list]
      : [inside, '-m', 'pip', 'install', '--no-input', '--disable-pip-version-check', '--progress-bar=off', '-r', list],
  );
  // With a PYTHONPATH, pip would take the packages on it for installed.
  const env = { ...process.env, PYTHONPATH: undefined, GIT_TERMINAL_PROMPT: '0' };
  for (const step of steps) {
    const result = await runTool(step, { ...progress, cwd: path.dirname(folder), env });
    if (!result.ok) return result;
  }
  const installed = { version: 1, installer: uv ? 'uv' : 'pip', requirements };
  writeAtomically(path.join(folder, RECORD_FILE), JSON.stringify(installed, null, 2));
  return undefined;
}

/** Installs what is missing, and gives the interpreter to use. `owner` is named in progress and errors. */
export async function prepareEnvironment(
  python: Python,
  requirements: string[],
  owner: string,
  progress: Progress,
): Promise<string> {
  const known = findEnvironment(python, requirements);
  if ('executable' in known) return known.executable;
  const { shared, own } = foldersFor(python, requirements);
  mkdirSync(path.dirname(shared), { recursive: true });

  return withFolderLock(path.dirname(shared), progress, async () => {
    const found = findEnvironment(python, requirements);
    if ('executable' in found) return found.executable;
    progress.onLine(`Installing ${packageNames(found.missing).join(', ')} for ${owner}`);
    let folder = requirements.some((line) => line.startsWith('-') || line.includes('--hash')) ? own : shared;
    let failure = await install(python, folder, requirements, progress);
    if (failure && folder === shared && readRecord(shared) && CLASH.test(failure.tail.join('\n'))) {
      progress.onLine(`${owner} cannot share packages with the other addons, so it gets an environment of its own`);
      folder = own;
      failure = await install(python, folder, requirements, progress);
    }
    if (!failure) return venvPython(folder);
    const cause = /ensurepip is not/.test(failure.tail.join(' '))
      ? `${python.executable} cannot make virtual environments. Install your system's python3-venv package, or uv.`
      : whyToolFailed(failure);
    throw new UserError(`The Python packages of ${owner} could not be installed.\n${cause}`);
  });
}
