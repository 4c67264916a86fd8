import type { App } from '../../model/app';
import { baseName, LOCK, MANIFEST, PROPERTY } from '../../model/file-key';
import { valueIn } from '../../model/files';
import { asObject } from '../../model/json';
import type { FileKey } from '../../model/snapshot';
import { spellingOf } from '../generation';
import { hasFlatBlocks } from '../read-api';
import { lockSchema } from './lock';
import { interfaceSchema, manifestSchema } from './manifest';
import type { Era, Schema } from './parts';
import { graphFileSchema, propertySchema } from './property';

export type FileKind = 'property' | 'manifest' | 'interface' | 'lock' | 'graph';

export function kindOfFile(app: App, file: FileKey): FileKind | undefined {
  const imported = app.imports.get(file);
  if (imported) return imported;
  const name = baseName(file);
  return name === MANIFEST ? 'manifest' : name === PROPERTY ? 'property' : name === LOCK ? 'lock' : undefined;
}

const made = new Map<string, Schema>();

function once(key: string, make: () => Schema): Schema {
  const schema = made.get(key) ?? make();
  made.set(key, schema);
  return schema;
}

/**
 * Gives the JSON Schema for one of an app's files, in that file's own generation. It is plain data with no Ajv behind
 * it, so an editor can complete from it. Files that share a schema get the same object.
 */
export function schemaOfFile(app: App, file: FileKey): Schema | undefined {
  const kind = kindOfFile(app, file);
  if (!kind) return undefined;
  if (kind === 'property' || kind === 'graph') {
    const { rootKey, nestedGraphs } = kind === 'graph' ? app.generation : spellingOf(valueIn(app.snapshot, file));
    const make = kind === 'graph' ? graphFileSchema : propertySchema;
    return once(`${kind} ${rootKey} ${nestedGraphs}`, () => make({ rootKey, nestedGraphs }));
  }
  const era = eraOf(app, file, kind);
  const make = { manifest: manifestSchema, interface: interfaceSchema, lock: lockSchema }[kind];
  return once(`${kind} ${era}`, () => make(era));
}

/** Graphs tell which release reads the app. Without any, a package's file speaks for itself. */
function eraOf({ generation, graphs, snapshot }: App, file: FileKey, kind: FileKind): Era {
  if (generation.rootKey === 'rte') return 'first';
  if (!generation.nestedGraphs || generation.rootKey !== 'ten') return 'flat';
  if (graphs.some((graph) => graph.place.file === PROPERTY)) return 'today';
  const root = asObject(valueIn(snapshot, file)) ?? {};
  if ('language' in root) return 'first';
  return hasFlatBlocks(kind === 'manifest' ? root.api : root) ? 'flat' : 'today';
}
