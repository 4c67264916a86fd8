import { createHash, randomBytes } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { type KeptRun, keptRun } from '../../../shared/contract/trace';
import { UserError } from '../../../shared/model/errors';
import { cachePath } from '../../platform/paths';

const MEGABYTE = 1024 * 1024;
export const KEPT_LIMITS = { runsOfAnApp: 10, runBytes: 32 * MEGABYTE, allBytes: 256 * MEGABYTE };
const READ_BYTES = 2 * MEGABYTE;
const VERSION = 1;
const RECORDING = '.patchbay.jsonl';
/** A file that is this old and still has no summary was left by a Patchbay that was killed. */
const UNFINISHED_MS = 60_000;

/** A run's id starts with the app that it belongs to, and then sorts by time. */
function prefixOf(root: string): string {
  return `${createHash('sha256').update(root).digest('hex').slice(0, 16)}-`;
}

function fileOf(id: string, ending: string): string {
  return cachePath('runs', `${id}${ending}`);
}

async function namesOfFiles(): Promise<string[]> {
  return (await readdir(cachePath('runs')).catch(() => [])).sort().reverse();
}

async function remove(id: string): Promise<void> {
  for (const ending of ['.json', '.new', RECORDING]) await rm(fileOf(id, ending), { force: true });
}

/** Lets the oldest runs go: first those of an app that has too many, then any while all take too much room. */
async function prune(limits: typeof KEPT_LIMITS): Promise<void> {
  const names = await namesOfFiles();
  const ids = names.filter((name) => name.endsWith(RECORDING)).map((name) => path.basename(name, RECORDING));
  const timeOf = (id: string): number => Number(id.split('-')[1]);
  const counts = new Map<string | undefined, number>();
  let bytes = 0;
  for (const id of ids.sort((a, b) => timeOf(b) - timeOf(a))) {
    const [app] = id.split('-');
    const count = (counts.get(app) ?? 0) + 1;
    const size = (await stat(fileOf(id, RECORDING)).catch(() => undefined))?.size ?? 0;
    const abandoned = !names.includes(`${id}.json`) && Date.now() - timeOf(id) > UNFINISHED_MS;
    if (abandoned || count > limits.runsOfAnApp || bytes + size > limits.allBytes) await remove(id);
    else {
      counts.set(app, count);
      bytes += size;
    }
  }
}

/** Stores a run as a recording. Its summary is written last, so a run that is listed is whole. */
export async function keepRun(
  root: string,
  summary: Omit<KeptRun, 'id'>,
  recording: string[],
  limits = KEPT_LIMITS,
): Promise<void> {
  const id = `${prefixOf(root)}${summary.endedAt}-${randomBytes(3).toString('hex')}`;
  await mkdir(cachePath('runs'), { recursive: true, mode: 0o700 });
  try {
    await writeFile(fileOf(id, RECORDING), recording, { mode: 0o600 });
    await writeFile(fileOf(id, '.new'), JSON.stringify({ version: VERSION, ...summary }), { mode: 0o600 });
    await rename(fileOf(id, '.new'), fileOf(id, '.json'));
  } catch (error) {
    await remove(id);
    throw error;
  }
  await prune(limits);
}

async function readSummary(id: string): Promise<KeptRun | undefined> {
  try {
    const { version, ...summary } = JSON.parse(await readFile(fileOf(id, '.json'), 'utf8'));
    return version === VERSION ? keptRun.parse({ ...summary, id }) : undefined;
  } catch {
    return undefined;
  }
}

/** Lists an app's runs, the latest first. */
export async function keptRunsOf(root: string): Promise<KeptRun[]> {
  const names = (await namesOfFiles()).filter((name) => name.startsWith(prefixOf(root)) && name.endsWith('.json'));
  const runs = await Promise.all(names.map((name) => readSummary(path.basename(name, '.json'))));
  return runs.filter((run) => run !== undefined);
}

/** Gives a piece of a run's recording, which is empty at its end. */
export async function readKeptRun(id: string, offset: number): Promise<Uint8Array> {
  const file = await open(fileOf(id, RECORDING)).catch(() => undefined);
  if (!file) throw new UserError('That run is no longer kept.');
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(READ_BYTES), 0, READ_BYTES, offset);
    return buffer.slice(0, bytesRead);
  } finally {
    await file.close();
  }
}

export async function forgetRunsOf(root: string): Promise<void> {
  const names = (await namesOfFiles()).filter((name) => name.startsWith(prefixOf(root)));
  for (const name of names) await rm(cachePath('runs', name), { force: true });
}
