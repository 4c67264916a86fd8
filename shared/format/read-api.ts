import type { Block, Direction, MessageKind, MessageSchema, ValueType } from '../model/api';
import { asObject, asString, isJsonObject, itemsOf, type Json, type JsonObject, type JsonPath } from '../model/json';

const KINDS: [string, MessageKind][] = [
  ['cmd', 'cmd'],
  ['data', 'data'],
  ['audio_frame', 'audio_frame'],
  ['video_frame', 'video_frame'],
  ['pcm_frame', 'audio_frame'],
  ['image_frame', 'video_frame'],
  ['img_frame', 'video_frame'],
];

/** These are the lists of an api, such as `cmd_in`. */
export const MESSAGE_LISTS: ReadonlyMap<string, { kind: MessageKind; direction: Direction }> = new Map(
  KINDS.flatMap(([key, kind]) =>
    (['in', 'out'] as const).map((direction) => [`${key}_${direction}`, { kind, direction }]),
  ),
);

/** Before 0.10.16 a `property` mapped names straight to types. `{}` fits both shapes and counts as new. */
export function isFlatBlock(property: Json | undefined): boolean {
  if (!isJsonObject(property)) return false;
  const { properties, required, ...others } = property;
  if (isJsonObject(properties) && typeof properties.type !== 'string' && Object.keys(others).length > 0) return false;
  return Object.keys(others).length > 0 || isJsonObject(required) || typeof asObject(properties)?.type === 'string';
}

/** Lists the objects in an `api` that may have a `property`: the api itself, each message and each result. */
export function blockHolders(api: Json | undefined): { holder: JsonObject; path: JsonPath }[] {
  if (!isJsonObject(api)) return [];
  const holders: { holder: JsonObject; path: JsonPath }[] = [{ holder: api, path: [] }];
  for (const list of MESSAGE_LISTS.keys()) {
    for (const [index, message] of itemsOf(api[list]).entries()) {
      if (!isJsonObject(message)) continue;
      holders.push({ holder: message, path: [list, index] });
      if (isJsonObject(message.result)) holders.push({ holder: message.result, path: [list, index, 'result'] });
    }
  }
  return holders;
}

export function hasFlatBlocks(api: Json | undefined): boolean {
  return blockHolders(api).some(({ holder }) => isFlatBlock(holder.property));
}

export function readBlock(holder: JsonObject): Block {
  const block = asObject(holder.property) ?? {};
  // Beside a nested block TEN ignores `required`, which is where its own standard interfaces still have it.
  return isFlatBlock(block) || Object.keys(block).length === 0
    ? { properties: readTypes(block), required: readNames(holder.required) }
    : { properties: readTypes(block.properties), required: readNames(block.required) };
}

export function readMessages(api: JsonObject): MessageSchema[] {
  return Object.entries(api).flatMap(([key, list]) => {
    const port = MESSAGE_LISTS.get(key);
    return itemsOf(port && list).flatMap((message) => {
      if (!port || !isJsonObject(message) || typeof message.name !== 'string') return [];
      const result = asObject(message.result);
      return {
        ...port,
        name: message.name,
        property: readBlock(message),
        ...(result && { result: readBlock(result) }),
      };
    });
  });
}

function readNames(names: Json | undefined): string[] {
  return itemsOf(names).filter((name) => typeof name === 'string');
}

function readTypes(types: Json | undefined): Record<string, ValueType> {
  return Object.fromEntries(
    Object.entries(asObject(types) ?? {}).flatMap(([name, value]) => {
      const type = readType(value);
      return type ? [[name, type]] : [];
    }),
  );
}

function readType(value: Json | undefined): ValueType | undefined {
  if (!isJsonObject(value) || typeof value.type !== 'string') return undefined;
  const description = readText(value.description);
  const items = readType(value.items);
  return {
    type: value.type,
    ...(description && { description }),
    ...(items && { items }),
    ...(value.properties !== undefined && { properties: readTypes(value.properties) }),
    ...(value.required !== undefined && { required: readNames(value.required) }),
  };
}

/** Reads a description in any generation's spelling, in English if there is a choice. */
export function readText(value: Json | undefined): string | undefined {
  if (!isJsonObject(value)) return asString(value);
  const locales = asObject(value.locales) ?? value;
  const chosen = locales['en-US'] ?? locales.en ?? Object.values(locales)[0];
  return asString(chosen) ?? asString(asObject(chosen)?.content);
}
