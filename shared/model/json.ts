export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };
export type JsonPath = readonly (string | number)[];

/** JSON as written. Values travel this way where `1.0` or a 64-bit integer must keep its spelling. */
export type JsonText = string;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a key that a user chose, which may be spelt like something that every object inherits. */
export function getOwn<T>(object: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return object && Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a key that a user chose, even `__proto__`. */
export function setOwn<T>(object: Record<string, T>, key: string, value: T): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else object[key] = value;
}

export function asObject(value: Json | undefined): JsonObject | undefined {
  return isJsonObject(value) ? value : undefined;
}

export function asString(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

const NO_ITEMS: readonly Json[] = [];

/** The items of an array, and none of anything else. */
export function itemsOf(value: Json | undefined): readonly Json[] {
  return Array.isArray(value) ? value : NO_ITEMS;
}

export function valueAt(root: Json | undefined, path: JsonPath): Json | undefined {
  let value = root;
  for (const step of path) value = typeof step === 'number' ? itemsOf(value)[step] : getOwn(asObject(value), step);
  return value;
}

/** Calls `visit` with each value that is neither an object nor an array. Copy `path` to keep it. */
export function forEachLeaf(root: Json | undefined, visit: (value: Json, path: JsonPath) => void): void {
  const path: (string | number)[] = [];
  const walk = (value: Json): void => {
    if (typeof value !== 'object' || value === null) {
      visit(value, path);
      return;
    }
    for (const [step, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      path.push(step);
      walk(child);
      path.pop();
    }
  };
  if (root !== undefined) walk(root);
}

/** Key order does not count. */
export function jsonEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => jsonEqual(item, b[i]));
  if (!isJsonObject(a) || !isJsonObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => jsonEqual(a[key], getOwn(b, key)));
}

/** Spells a path as TEN does: `user.tags[0]`. */
export function formatPath(path: JsonPath): string {
  return path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step)).join('');
}

export function parsePath(text: string): JsonPath {
  return Array.from(text.matchAll(/\[(\d+)\]|[^.[\]]+/g), ([key, index]) => (index ? Number(index) : key));
}
