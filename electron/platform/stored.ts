import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { errorMessage, UserError } from '../../shared/model/errors';
import { isJsonObject } from '../../shared/model/json';
import { bestEffort, writeAtomically } from './atomic-write';
import { withFolderLocksSync } from './folder-lock';
import { configPath } from './paths';

export interface Stored<Value> {
  read(): Value;
  /** Reads the file again first, under a lock, since another Patchbay may have written it. */
  update(change: (value: Value) => Value): void;
}

/** Opens one of Patchbay's own files in the user's configuration folder: `{ version, value }`. */
export function stored<Value>(fileName: string, version: number, initial: Value): Stored<Value> {
  function load(): { value: Value; newer?: boolean } {
    const file = configPath(fileName);
    let text: string;
    try {
      text = readFileSync(file, 'utf8');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return { value: initial };
      throw new UserError(`Cannot read ${file}: ${errorMessage(error)}`, { cause: error });
    }
    try {
      const content: unknown = JSON.parse(text.replace(/^\uFEFF/, ''));
      if (!isJsonObject(content) || typeof content.version !== 'number') throw new Error('it has no version');
      if (content.version > version) return { value: initial, newer: true };
      const { value } = content;
      if (typeof value !== typeof initial || value === null || Array.isArray(value) !== Array.isArray(initial)) {
        throw new Error('its value has the wrong type');
      }
      return { value: value as Value };
    } catch (error) {
      renameSync(file, `${file}.damaged`);
      console.error(`patchbay: ${file} is damaged (${errorMessage(error)}). It was moved to ${file}.damaged.`);
      return { value: initial };
    }
  }

  return {
    read: () => load().value,
    update(change) {
      const file = configPath(fileName);
      const folder = path.dirname(file);
      bestEffort(() => mkdirSync(folder, { recursive: true }));
      withFolderLocksSync([folder], () => {
        const { value, newer } = load();
        if (newer) throw new UserError(`${file} was written by a newer Patchbay, so this one leaves it as it is.`);
        try {
          writeAtomically(file, `${JSON.stringify({ version, value: change(value) }, null, 2)}\n`, { mode: 0o600 });
        } catch (error) {
          throw new UserError(`Cannot write ${file}: ${errorMessage(error)}`, { cause: error });
        }
      });
    },
  };
}
