import { type Dirent, readdirSync } from 'node:fs';
import path from 'node:path';

/** A home folder or a whole disk may be named by mistake, so a search gives up after this many folders. */
export const MOST_FOLDERS = 30_000;

const NEVER_SEARCHED = /^(\.|(node_modules|__pycache__|site-packages|venv|third_party)$)/;
const TEST_FOLDER = /^(tests?|test_?data|integration_tests|fixtures)$/;

export interface Visit {
  folder: string;
  /** The names of all that is in it. */
  names: string[];
  /** It lies in a test suite below the start. */
  inTests: boolean;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    // What cannot be listed cannot be opened either.
    return [];
  }
}

/**
 * Visits a folder and those below it that `enters` lets in, the shallow ones first. A link is visited but not gone
 * through, so there are no circles. Returns false if it had to give up.
 */
export function* walk(start: string, enters: (name: string, inTests: boolean) => boolean): Generator<Visit, boolean> {
  const queue = [{ folder: start, inTests: false, isLink: false }];
  for (const [index, { folder, inTests, isLink }] of queue.entries()) {
    if (index === MOST_FOLDERS) return false;
    const entries = entriesOf(folder);
    yield { folder, inTests, names: entries.map(({ name }) => name) };
    for (const entry of isLink ? [] : entries) {
      if (!(entry.isDirectory() || entry.isSymbolicLink()) || NEVER_SEARCHED.test(entry.name)) continue;
      const next = { inTests: inTests || TEST_FOLDER.test(entry.name), isLink: entry.isSymbolicLink() };
      if (enters(entry.name, next.inTests)) queue.push({ ...next, folder: path.join(folder, entry.name) });
    }
  }
  return true;
}
