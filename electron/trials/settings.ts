import { asObject, forEachLeaf, type Json, type JsonObject, type JsonPath, setOwn } from '../../shared/model/json';

export interface Leaf {
  path: JsonPath;
  value: Json;
  /** This is the nearest key in the path. */
  key: string;
}

export function leavesOf(property: JsonObject): Leaf[] {
  const leaves: Leaf[] = [];
  forEachLeaf(property, (value, path) => {
    leaves.push({ path: [...path], value, key: String(path.findLast((step) => typeof step === 'string')) });
  });
  return leaves;
}

/** Gives a copy with these values set, and any missing parents made. */
export function withLeaves(property: JsonObject, leaves: Omit<Leaf, 'key'>[]): JsonObject {
  const set = (parent: Json | undefined, [step, ...rest]: JsonPath, value: Json): Json => {
    if (step === undefined) return value;
    if (typeof step === 'number') {
      const items = Array.isArray(parent) ? [...parent] : [];
      items[step] = set(items[step], rest, value);
      return items;
    }
    const object = { ...asObject(parent) };
    setOwn(object, step, set(object[step], rest, value));
    return object;
  };
  return leaves.reduce((result, { path, value }) => set(result, path, value) as JsonObject, property);
}

/** Turns the dump on or off and points it at `folder`, wherever the settings mention it. */
export function withDump(property: JsonObject, dump: boolean, folder: string): JsonObject {
  const nested = leavesOf(property).flatMap(({ key, path }) =>
    key === 'dump' || key === 'dump_path' ? { path, value: key === 'dump' ? dump : folder } : [],
  );
  return { ...withLeaves(property, nested), dump, dump_path: folder };
}
