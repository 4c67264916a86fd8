import { MESSAGE_KINDS, type MessageKind } from '../model/api';
import type { Generation, Place } from '../model/app';
import { MANIFEST, PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, isJsonObject, itemsOf, type Json, type JsonObject, valueAt } from '../model/json';
import type { AppSnapshot } from '../model/snapshot';
import { hasFlatBlocks } from './read-api';

export const ROOT_KEYS = ['ten', '_ten', 'nyra', '_nyra', 'rte'] as const;

/** The keys that hold flows, each with its kind. Frames had other names before 0.4. */
export const FLOW_KEYS: ReadonlyMap<string, MessageKind> = new Map([
  ...MESSAGE_KINDS.map((kind) => [kind, kind] as const),
  ['pcm_frame', 'audio_frame'],
  ['image_frame', 'video_frame'],
  ['img_frame', 'video_frame'],
]);

function rootKeyOf(property: Json | undefined): Generation['rootKey'] | undefined {
  const root = asObject(property) ?? {};
  const withGraphs = ROOT_KEYS.find((key) => itemsOf(asObject(root[key])?.predefined_graphs).length > 0);
  return withGraphs ?? ROOT_KEYS.find((key) => root[key] !== undefined);
}

/** Says where `predefined_graphs` is, or would be. The first release kept it in the manifest. */
export function graphsPlace(snapshot: AppSnapshot, rootKey: Generation['rootKey']): Place {
  const inProperty = { file: PROPERTY, path: [rootKey, 'predefined_graphs'] };
  const inManifest = { file: MANIFEST, path: ['predefined_graphs'] };
  const has = ({ file, path }: Place): boolean => valueIn(snapshot, file, path) !== undefined;
  return !has(inProperty) && has(inManifest) ? inManifest : inProperty;
}

export function detectGeneration(snapshot: AppSnapshot): Generation {
  const manifest = asObject(valueIn(snapshot, MANIFEST));
  const usesFolder = (name: string): boolean => snapshot.addons.some(({ folder }) => folder.startsWith(`${name}/`));
  const rootKey =
    rootKeyOf(valueIn(snapshot, PROPERTY)) ??
    (manifest?.predefined_graphs ? 'rte' : usesFolder('nyra_packages') ? '_nyra' : 'ten');
  const { file, path } = graphsPlace(snapshot, rootKey);
  const entries = itemsOf(valueIn(snapshot, file, path)).filter(isJsonObject);
  const nestedGraphs = nestsGraphs(rootKey, entries);
  const groupsOnEndpoints =
    !nestedGraphs &&
    entries.some((entry) => itemsOf(entry.connections).some((item) => asObject(item)?.extension_group !== undefined));
  const packagesFolder = rootKey.endsWith('nyra') ? 'nyra_packages' : rootKey === 'rte' ? 'addon' : 'ten_packages';
  return {
    rootKey,
    packagesFolder: [packagesFolder, 'ten_packages', 'nyra_packages', 'addon'].find(usesFolder) ?? packagesFolder,
    nestedGraphs,
    groupsOnEndpoints,
    current: rootKey === 'ten' && nestedGraphs && !entries.some(isInline) && !hasFlatBlocks(manifest?.api),
  };
}

/** Says how one property.json is spelt, whether it is the app's or an addon's. */
export function spellingOf(property: Json | undefined): Pick<Generation, 'rootKey' | 'nestedGraphs'> {
  const rootKey = rootKeyOf(property) ?? 'ten';
  const entries = itemsOf(valueAt(property, [rootKey, 'predefined_graphs'])).filter(isJsonObject);
  return { rootKey, nestedGraphs: nestsGraphs(rootKey, entries) };
}

function nestsGraphs(rootKey: Generation['rootKey'], entries: JsonObject[]): boolean {
  return entries.some((entry) => 'graph' in entry) || (rootKey === 'ten' && !entries.some(isInline));
}

function isInline(entry: JsonObject): boolean {
  return ['nodes', 'connections', 'source_uri', 'import_uri'].some((key) => key in entry);
}
