import type { Addon, App, ExtensionNode } from '../model/app';
import { getOwn, type Json, type JsonObject } from '../model/json';

/** Settings of the runtime and of the standard interfaces, which mean the same to every addon of a role. */
const OF_THE_ROLE = ['ten', '_ten', 'dump', 'dump_path'];
/** Settings that say what the agent does, not whose service it uses. They need a new addon that knows them. */
const OF_THE_AGENT = ['enable_words', 'prompt', 'greeting', 'max_memory_length', 'max_tokens', 'temperature'];

function takes(addon: Addon | undefined, key: string, value: Json): boolean {
  const type = getOwn(addon?.api.property.properties, key)?.type;
  if (!type) return typeof getOwn(addon?.defaults, key) === typeof value;
  if (typeof value !== 'number') return type === (typeof value === 'boolean' ? 'bool' : typeof value);
  return type.startsWith('float') || (type.includes('int') && Number.isInteger(value));
}

/**
 * Gives the node's settings that stay when `addon` takes its place. It is a list of what may stay rather than of what
 * must go, so that no key, address or header of one vendor can reach another.
 */
export function carryOver(app: App, node: ExtensionNode, addon: string | Addon): JsonObject {
  const name = typeof addon === 'string' ? addon : addon.name;
  if (name === node.addon) return node.property;
  const next = app.addons.get(name);
  const sameRole = !next || next.role === node.role;
  return Object.fromEntries(
    Object.entries(node.property).filter(
      ([key, value]) =>
        (sameRole && OF_THE_ROLE.includes(key)) ||
        ([...OF_THE_ROLE, ...OF_THE_AGENT].includes(key) && takes(next, key, value)),
    ),
  );
}
