import type { Block } from '../model/api';
import { asObject, getOwn, isJsonObject, type JsonObject, type JsonPath } from '../model/json';
import { isSlipFor } from '../model/near-match';

export interface MisspeltSetting {
  path: JsonPath;
  meant: string;
}

/**
 * Finds the keys of a node's settings that its addon neither declares nor has a default for, and that are one slip from
 * a key that it knows. Where the node sets both, the two are taken to be different settings.
 */
export function misspeltSettings(
  own: JsonObject,
  declared: Partial<Block> | undefined,
  defaults: JsonObject | undefined,
  path: JsonPath = [],
): MisspeltSetting[] {
  const known = [...Object.keys(declared?.properties ?? {}), ...Object.keys(defaults ?? {})];
  return Object.entries(own).flatMap(([key, value]) => {
    if (!known.includes(key)) {
      const meant = known.find((other) => !Object.hasOwn(own, other) && isSlipFor(key, other));
      return meant === undefined ? [] : [{ path: [...path, key], meant }];
    }
    if (!isJsonObject(value)) return [];
    return misspeltSettings(value, getOwn(declared?.properties, key), asObject(getOwn(defaults, key)), [...path, key]);
  });
}
