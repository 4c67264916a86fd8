import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Shelf, Stored } from '../../../shared/trace/store';
import { cachePath } from '../../platform/paths';
import { isProcessAlive } from '../../platform/process-alive';

const CACHED_SEGMENTS = 4;
/** When the disk is this far behind, segments are let go, since waiting would hold up the run or fill the memory. */
const MOST_UNWRITTEN_BYTES = 64 * 1024 * 1024;

export interface DiskShelf extends Shelf {
  /** Says whether anything has been let go. */
  hasGaps(): boolean;
  close(): Promise<void>;
}

const folders = new Set<string>();
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/**
 * Makes a folder in the cache, since the temporary folder is often memory. It also clears what a killed Patchbay left
 * there.
 */
function makeFolder(): string {
  const parent = cachePath('traces');
  mkdirSync(parent, { recursive: true });
  for (const name of readdirSync(parent)) {
    const pid = /^(\d+)-/.exec(name)?.[1];
    if (pid && !isProcessAlive(Number(pid)))
      rm(path.join(parent, name), { recursive: true, force: true }).catch(() => {});
  }
  const folder = mkdtempSync(path.join(parent, `${process.pid}-`));
  folders.add(folder);
  return folder;
}

/** Writes in the background. Entries and samples each get `budgetBytes`, beyond which their oldest files go. */
export function createDiskShelf(budgetBytes = 1024 ** 3): DiskShelf {
  const unwritten = new Map<string, Uint8Array>();
  const written = { json: [] as [string, number][], pcm: [] as [string, number][] };
  const used = { json: 0, pcm: 0, unwritten: 0 };
  const cache = new Map<number, Stored[]>();
  let folder: string | undefined;
  let writing = Promise.resolve();
  let gaps = false;
  let closed = false;

  async function write(kind: 'json' | 'pcm', name: string, bytes: Uint8Array): Promise<void> {
    folder ??= makeFolder();
    await writeFile(path.join(folder, name), bytes);
    written[kind].push([name, bytes.length]);
    used[kind] += bytes.length;
    while (used[kind] > budgetBytes) {
      const [oldest, size] = written[kind].shift() as [string, number];
      used[kind] -= size;
      gaps = true;
      await rm(path.join(folder, oldest), { force: true });
    }
  }

  function enqueue(kind: 'json' | 'pcm', index: number, bytes: Uint8Array): void {
    if (closed || bytes.length === 0) return;
    if (used.unwritten > MOST_UNWRITTEN_BYTES) {
      gaps = true;
      return;
    }
    const name = `${index}.${kind}`;
    unwritten.set(name, bytes);
    used.unwritten += bytes.length;
    writing = writing
      .then(() => (closed ? undefined : write(kind, name, bytes)))
      .catch(() => {
        gaps = true;
      })
      .finally(() => {
        unwritten.delete(name);
        used.unwritten -= bytes.length;
      });
  }

  async function read(name: string): Promise<Uint8Array | undefined> {
    return unwritten.get(name) ?? (folder ? readFile(path.join(folder, name)).catch(() => undefined) : undefined);
  }

  return {
    put(index, entries, samples) {
      enqueue('json', index, Buffer.from(JSON.stringify(entries)));
      enqueue('pcm', index, samples);
    },
    async entries(index) {
      const cached = cache.get(index);
      if (cached) return cached;
      const bytes = await read(`${index}.json`);
      const entries: Stored[] = bytes ? JSON.parse(new TextDecoder().decode(bytes)) : [];
      cache.set(index, entries);
      for (const old of [...cache.keys()].slice(0, -CACHED_SEGMENTS)) cache.delete(old);
      return entries;
    },
    samples: (index) => read(`${index}.pcm`),
    hasGaps: () => gaps,
    async close() {
      closed = true;
      await writing;
      if (!folder) return;
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
      folders.delete(folder);
    },
  };
}
