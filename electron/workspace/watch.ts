import { type FSWatcher, watch } from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../shared/model/file-key';
import type { AppSnapshot } from '../../shared/model/snapshot';
import { productPath } from '../platform/paths';
import { isInside, realLocation, statOf } from './disk';
import { PACKAGES_FOLDERS } from './package-folder';

/** Editors and git write in several steps. */
const SETTLE_MS = 100;
/** A running agent may write logs and audio dumps beside the files that matter. */
const NOISE = /\.(tmp|lock|log|pcm|wav|jsonl|pyc|sw[a-p])$|~$/;

export interface Watcher {
  /** Watches the folders of this snapshot's files from now on. */
  follow(snapshot: AppSnapshot): void;
  close(): void;
}

function foldersOf({ root, files, addons, envFile }: AppSnapshot): Set<string> {
  const borrowed = new Set(addons.flatMap(({ origin, folder }) => (origin === 'library' ? folder : [])));
  const keys = [...Object.keys(files), ...(envFile ? [envFile] : [])].filter(
    (key) => !isRemote(key) && !borrowed.has(path.posix.dirname(key)),
  );
  const folders = new Set(
    PACKAGES_FOLDERS.flatMap((name) =>
      [name, `${name}/extension`, `${name}/system`].map((folder) => path.join(root, folder)),
    ),
  );
  for (const file of keys.map((key) => path.resolve(root, key))) {
    if (isInside(productPath('addons'), file)) continue;
    folders.add(path.dirname(file)).add(path.dirname(realLocation(file)));
  }
  return folders;
}

/** Watches folders, not files, because most editors save by putting a new file in the old one's place. */
export function createWatcher(onChange: () => void): Watcher {
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;

  function notice(_event: string, name: string | null): void {
    if (name && NOISE.test(name)) return;
    timer ??= setTimeout(() => {
      timer = undefined;
      onChange();
    }, SETTLE_MS).unref();
  }

  function keepOnly(wanted: Map<string, string>): void {
    for (const [id, watcher] of watchers) {
      if (wanted.has(id)) continue;
      watcher.close();
      watchers.delete(id);
    }
  }

  return {
    follow(snapshot) {
      // A folder that was removed and made again needs a new watcher, so its identity is part of the key.
      const wanted = new Map<string, string>();
      for (const folder of foldersOf(snapshot)) {
        const stats = statOf(folder);
        if (stats) wanted.set(`${stats.ino} ${stats.birthtimeMs} ${folder}`, folder);
      }
      keepOnly(wanted);
      for (const [id, folder] of wanted) {
        if (watchers.has(id)) continue;
        try {
          watchers.set(
            id,
            watch(folder, { persistent: false }, notice).on('error', () => watchers.delete(id)),
          );
        } catch {
          // The system has no watchers left. A save still looks at the disk first.
        }
      }
    },
    close() {
      clearTimeout(timer);
      timer = undefined;
      keepOnly(new Map());
    },
  };
}
