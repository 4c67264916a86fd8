import type { Json, JsonPath } from './json';
import { MAX_NESTING } from './limits';
import { parsePlaceholder } from './placeholders';
import { isSecretValue, type Secrecy, secrecyOf } from './secret-names';
import { SECRET_MASK, secretSpans } from './secret-text';

export { SECRET_MASK };

/** Says whether a setting, header or variable of this name holds a credential: `api_key` does, `max_tokens` does not. */
export function isSecretKey(key: string): boolean {
  const secrecy = secrecyOf(key);
  return secrecy === 'certain' || secrecy === 'usual';
}

/** The nearest key decides, so the items of a list of keys count too. */
export function isSecretPath(path: JsonPath): boolean {
  const key = path.findLast((step) => typeof step === 'string');
  return key !== undefined && isSecretKey(key);
}

/** Says whether a text gives itself away as holding a credential, whatever its key. */
export function looksLikeSecret(text: string): boolean {
  return secretSpans(text).some(([start, end]) => end - start >= 8 || text[end] === '@');
}

/** Settings name credentials more loosely than messages do. */
export type DataKind = 'settings' | 'message';

const PAIR_NAMES = ['name', 'key', 'header', 'path', 'Name', 'Key'];
const HOLDS_SETTINGS = /^(?:params|property|(?:\w+_)?headers)$/;

/** Gives the secrecy of what lies under `name`, in an object at `path` that has the secrecy `outer`. */
function secrecyUnder(name: string, path: JsonPath, outer: Secrecy | undefined, kind: DataKind): Secrecy | undefined {
  if (outer === 'certain') return outer;
  const own = secrecyOf(name);
  if (own !== 'usual') return own ?? (outer && 'possible');
  const parent = path.findLast((step) => typeof step === 'string');
  if (parent !== undefined && HOLDS_SETTINGS.test(parent)) return own;
  return kind === 'settings' && (parent === undefined || !/^(?:key|token)$/i.test(name)) ? own : 'possible';
}

export interface LeafMapper {
  kind: DataKind;
  /** `path` is reused between calls. */
  leaf(value: string | number, secrecy: Secrecy | undefined, path: JsonPath): unknown;
  key?(key: string): string;
}

/** Copies plain data, passing each text and number through `mapper` with how secret its place says that it is. */
export function mapLeaves(root: unknown, mapper: LeafMapper, rootPath: JsonPath = []): unknown {
  const path: (string | number)[] = [];

  function visitAt(step: string | number, value: unknown, secrecy: Secrecy | undefined): unknown {
    path.push(step);
    const mapped = visit(value, secrecy);
    path.pop();
    return mapped;
  }

  function visitList(list: unknown[], secrecy: Secrecy | undefined): unknown[] {
    // `["Authorization", "…"]` is a header, but `["api_key", "model"]` only lists names.
    const [name] = list;
    const isPair = list.length === 2 && typeof name === 'string' && isSecretKey(name);
    return list.map((item, index) => visitAt(index, item, secrecy ?? (isPair && index > 0 ? 'possible' : undefined)));
  }

  function visitObject(object: Record<string, unknown>, secrecy: Secrecy | undefined): unknown {
    // In `{ name: "Authorization", value }`, the name that counts is itself a value.
    const valueKey = ['value', 'Value'].find((key) => Object.hasOwn(object, key));
    const nameKey = valueKey && PAIR_NAMES.find((key) => typeof object[key] === 'string');
    return Object.fromEntries(
      Object.entries(object).map(([key, item]) => {
        const name = nameKey && key === valueKey ? String(object[nameKey]) : key;
        const inner = secrecyUnder(name, path, secrecy, mapper.kind);
        return [
          mapper.key?.(key) ?? key,
          visitAt(key, item, key === nameKey && inner === 'usual' ? 'possible' : inner),
        ];
      }),
    );
  }

  function visit(value: unknown, secrecy: Secrecy | undefined): unknown {
    if (typeof value === 'string' || typeof value === 'number') return mapper.leaf(value, secrecy, path);
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
    if (path.length > MAX_NESTING) return '…';
    return Array.isArray(value) ? visitList(value, secrecy) : visitObject(value as Record<string, unknown>, secrecy);
  }

  let secrecy: Secrecy | undefined;
  for (const step of rootPath) {
    if (typeof step === 'string') secrecy = secrecyUnder(step, path, secrecy, mapper.kind);
    path.push(step);
  }
  return visit(root, secrecy);
}

/** Gives a copy of settings that is safe to show. A placeholder keeps its variable's name, and loses a secret default. */
export function maskSecrets(value: Json, path: JsonPath = []): Json {
  function leaf(raw: string | number, secrecy: Secrecy | undefined): Json {
    const placeholder = parsePlaceholder(raw);
    const literal = placeholder ? (placeholder.fallback ?? '') : String(raw);
    if (!isSecretValue(literal, secrecy) && secretSpans(literal).length === 0) return raw;
    return placeholder ? `\${env:${placeholder.variable}|${SECRET_MASK}}` : SECRET_MASK;
  }
  return mapLeaves(value, { kind: 'settings', leaf }, path) as Json;
}
