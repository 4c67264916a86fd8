import { addonRole } from '../graph/roles';
import type { Addon } from '../model/app';
import { baseName, joinKey, MANIFEST, PROPERTY } from '../model/file-key';
import { valueIn, whyUnusable } from '../model/files';
import { asObject, asString, getOwn, itemsOf } from '../model/json';
import type { AddonFolder } from '../model/snapshot';
import { mergeInterfaces } from './interfaces';
import { readText } from './read-api';
import type { Reader } from './reader';

export function readAddon(reader: Reader, source: AddonFolder): Addon {
  const { snapshot } = reader;
  const manifestKey = joinKey(source.folder, MANIFEST);
  const propertyKey = joinKey(source.folder, PROPERTY);
  const manifest = asObject(valueIn(snapshot, manifestKey));
  const defaults = asObject(valueIn(snapshot, propertyKey));
  const name = asString(manifest?.name) ?? baseName(source.folder);
  const type = asString(manifest?.type) ?? 'extension';
  const installedAt = `${reader.generation.packagesFolder}/${type}/${name}/${MANIFEST}`;
  const { api, standard } = mergeInterfaces(reader, manifestKey, installedAt);
  const hasDefaults = (getOwn(snapshot.files, propertyKey)?.status ?? 'missing') !== 'missing';
  const brokenKey = !manifest ? manifestKey : hasDefaults && !defaults ? propertyKey : undefined;
  return {
    ...source,
    name,
    type,
    version: asString(manifest?.version),
    description: readText(manifest?.description),
    ...addonRole(name, api, standard, source.code),
    api,
    ...(itemsOf(asObject(manifest?.api)?.interface).length > 0 && { importsInterfaces: true }),
    defaults: defaults ?? {},
    ...(brokenKey && { broken: `Its ${baseName(brokenKey)} ${whyUnusable(snapshot, brokenKey)}.` }),
  };
}
