import type { Addon, App } from './app';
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

/** Gives what a node runs with: its own settings over the defaults of its addon, if the app has that addon. */
export function settingsOf(app: Pick<App, 'addons'>, node: { addon: string; property?: JsonObject }): JsonObject {
  return withDefaults(app.addons.get(node.addon), node.property);
}

/** Does what `settingsOf` does, for a caller that holds the addon itself. */
export function withDefaults(addon: Pick<Addon, 'defaults'> | undefined, own: JsonObject = {}): JsonObject {
  return mergeProperty(addon?.defaults ?? {}, own);
}
