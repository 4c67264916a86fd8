import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import path from 'node:path';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { fillFolder } from '../../platform/fill-folder';
import { type Progress, throwIfCancelled } from '../../platform/run-tool';
import { isFetched, type Model, modelsFolder } from './model-list';
import type { OpenFile, Source } from './sources';

const SHA1_DIGITS = 40;

async function hasChecksum(file: string, checksum: string): Promise<boolean> {
  const hash =
    checksum.length === SHA1_DIGITS
      ? createHash('sha1').update(`blob ${(await stat(file)).size}\0`)
      : createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest('hex') === checksum;
}

async function save(
  { origin, chunks, checksum }: OpenFile,
  target: string,
  onBytes: (count: number) => void,
): Promise<void> {
  const file = await open(target, 'w');
  try {
    for await (const chunk of chunks) {
      await file.appendFile(chunk);
      onBytes(chunk.length);
    }
    await file.sync();
  } catch (error) {
    throw new UserError(`${origin} could not be copied to its end: ${errorMessage((error as Error).cause ?? error)}`);
  } finally {
    await file.close();
  }
  if (checksum && !(await hasChecksum(target, checksum))) {
    throw new UserError(`${origin} is damaged, or is of another model: its checksum is not ${checksum}.`);
  }
}

/** Puts the whole model in the cache, or none of it. */
export async function fetchModel(model: Model, source: Source, progress: Progress): Promise<void> {
  const { name, megabytes, files } = model;
  const { signal, onLine } = progress;
  let bytes = 0;
  let percent = 0;
  function onBytes(count: number): void {
    throwIfCancelled(signal);
    bytes += count;
    const now = Math.min(100, Math.floor(bytes / megabytes / 1e4));
    if (now === percent) return;
    if (Math.floor(now / 10) > Math.floor(percent / 10))
      onLine(`${name}: ${Math.round(bytes / 1e6)} of ${megabytes} MB`);
    percent = now;
    progress.onFraction?.(percent / 100);
  }

  await fillFolder(path.join(modelsFolder(), name), progress, {
    isWhole: () => isFetched(model),
    async fill(folder) {
      onLine(`Fetching ${name} (${megabytes} MB)`);
      for (const file of files) {
        await save(await source(model, file, signal), path.join(folder, path.basename(file.path)), onBytes);
      }
    },
  });
}
