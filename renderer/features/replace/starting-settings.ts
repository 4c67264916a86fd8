import { carryOver } from '../../../shared/edit/carry-over';
import type { App, ExtensionNode } from '../../../shared/model/app';
import { isJsonObject, type Json, type JsonObject, jsonEqual } from '../../../shared/model/json';
import { maskSecrets } from '../../../shared/model/secrets';
import { mergeProperty } from '../../../shared/model/settings';

/** Drops literal secrets and keeps placeholders, so that the settings may be stored among the user's preferences. */
export function withoutSecrets(settings: JsonObject, at: string[] = []): JsonObject {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([key, value]): [string, Json][] => {
      if (isJsonObject(value)) return [[key, withoutSecrets(value, [...at, key])]];
      return jsonEqual(value, maskSecrets(value, [...at, key])) ? [[key, value]] : [];
    }),
  );
}

/**
 * A node that gets another addon starts with the settings last used with that addon, or else with those of another node
 * that has it. Of the node's present settings, only the neutral ones are laid over them.
 */
export function startingSettings(app: App, node: ExtensionNode, addon: string, lastUsed?: JsonObject): JsonObject {
  if (addon === node.addon) return node.property;
  const sibling = app.graphs.flatMap((graph) => graph.flat.nodes).find((other) => other.addon === addon);
  return mergeProperty(lastUsed ?? sibling?.property ?? {}, carryOver(app, node, addon));
}
