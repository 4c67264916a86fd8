import path from 'node:path';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { isRemote, MANIFEST, PROPERTY } from '../../shared/model/file-key';
import type { FileKey, SourceFile } from '../../shared/model/snapshot';
import { isInside, keyOf, realLocation } from './disk';
import { isPackageFile, looksLikeGraph } from './source-file';

function mayHoldNewGraph(root: string, key: FileKey): boolean {
  const file = realLocation(path.resolve(root, key));
  const isReserved = /(^|\/)(\.|(\w+_packages|node_modules)\/|(package|tsconfig|manifest-lock)\.json$)/.test(
    keyOf(root, file),
  );
  return isInside(root, file) && file.endsWith('.json') && !isReserved;
}

function whyNotEditable(key: FileKey, onDisk: SourceFile, before: App, after: () => App): string | undefined {
  const { root } = before.snapshot;
  if (isRemote(key)) return 'it is imported from the web. Copy it into the app and import the copy';
  if (onDisk.status === 'unreadable') return 'it cannot be read';
  if (key === MANIFEST && before.snapshot.lone) return 'this property file is open without an app';
  if (key === MANIFEST || key === PROPERTY) return undefined;
  const foreign = "only the app's manifest, its property file and the graphs that it imports can be edited here";
  if (isPackageFile(key) || key !== keyOf(root, path.resolve(root, key))) return foreign;
  if (before.imports.get(key) !== 'graph' && after().imports.get(key) !== 'graph') return foreign;
  if (onDisk.status !== 'read') {
    return mayHoldNewGraph(root, key) ? undefined : 'a new graph must be a .json file in the app folder';
  }
  if (!Object.hasOwn(before.snapshot.files, key)) return 'a file of that name exists already. Choose another name';
  return looksLikeGraph(onDisk.text) ? undefined : 'it is imported as a graph, but it does not hold one';
}

/** Changes come from the page and from HTTP clients, so the file that one names is never taken on trust. */
export function assertEditable(key: FileKey, onDisk: SourceFile, before: App, after: () => App): void {
  const reason = whyNotEditable(key, onDisk, before, after);
  if (reason) throw new UserError(`Cannot change ${key}: ${reason}.`);
}
