import type { Generation, ImportKind } from '../model/app';
import { getOwn } from '../model/json';
import type { Report } from '../model/report';
import type { AppSnapshot, FileKey, SourceFile } from '../model/snapshot';
import type { SizeBudget } from './size-budget';

/** Each part of one reading of an app shares this state. */
export interface Reader {
  snapshot: AppSnapshot;
  generation: Generation;
  report: Report;
  /** Each file that was asked for, with what it was expected to hold. */
  imports: Map<FileKey, ImportKind>;
  budget: SizeBudget;
}

/** Gives undefined until the loader has looked for the file. */
export function importFile(reader: Reader, key: FileKey, holds: ImportKind): SourceFile | undefined {
  reader.imports.set(key, holds);
  return getOwn(reader.snapshot.files, key);
}
