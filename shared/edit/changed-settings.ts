import { getOwn, isJsonObject, type Json, type JsonObject, type JsonPath, jsonEqual } from '../model/json';

/**
 * Lists the settings to set, or without `value` to remove. Setting only these lets every other number keep its
 * spelling.
 */
export function changedSettings(
  from: JsonObject,
  to: JsonObject,
  at: JsonPath = [],
): { path: JsonPath; value?: Json }[] {
  return [...new Set([...Object.keys(from), ...Object.keys(to)])].flatMap((key) => {
    const [before, value] = [getOwn(from, key), getOwn(to, key)];
    if (isJsonObject(before) && isJsonObject(value)) return changedSettings(before, value, [...at, key]);
    return jsonEqual(before, value) ? [] : [{ path: [...at, key], value }];
  });
}
