import { z } from 'zod';
import { returns } from './define';
import { nothing } from './values';

export interface LibraryFolder {
  path: string;
  exists: boolean;
  /** The names of the extensions in and below it. */
  addons: string[];
}

const folder = z.object({ path: z.string().min(1) });

export const libraryCalls = {
  /** `clone` says what `library.clone` would fetch and where it would go, for the user to agree to. */
  'library.list': returns<{ folders: LibraryFolder[]; clone: { address: string; folder: string } }>()(nothing),
  'library.add': returns()(folder),
  'library.remove': returns()(folder),
  /** Resolves when the clone is in the library, or was cancelled. */
  'library.clone': returns()(nothing),
  'library.cancelClone': returns()(nothing),
};

export interface LibraryEvents {
  'library.changed': null;
  /** A line from git. */
  'library.output': { line: string };
}
