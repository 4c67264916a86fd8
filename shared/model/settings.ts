import { getOwn, isJsonObject, type JsonObject, setOwn } from './json';

/** A node's settings over its addon's defaults: objects merge key by key, and anything else is replaced whole. */
export function mergeProperty(defaults: JsonObject, own: JsonObject): JsonObject {
  const merged = { ...defaults };
  for (const [key, value] of Object.entries(own)) {
    const base = getOwn(defaults, key);
    setOwn(merged, key, isJsonObject(base) && isJsonObject(value) ? mergeProperty(base, value) : value);
  }
  return merged;
}
