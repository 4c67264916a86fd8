import { formatPath, type JsonPath, type JsonText } from '../model/json';

/** TEN leaves this in an array's gaps, and where a conversion finds nothing to copy. */
export const VOID = Symbol('void');

/** A value as TEN holds it. An integer is a bigint and a float a number, since TEN never takes one for the other. */
export type TenValue = null | boolean | string | bigint | number | Uint8Array | typeof VOID | TenValue[] | PropertyTree;
export type PropertyTree = Map<string, TenValue>;

/** JSON has no form for these. */
export type BeyondJson = Uint8Array | typeof VOID | number;

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:"[\]{}]+/g;
const HALF_A_PAIR = /\p{Surrogate}/u;
const LONGEST_GAP = 1_000_000;

/** C ends a string at its first NUL. */
export function cString(text: string): string {
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}

/** Throws a `SyntaxError` for a text that TEN does not take for JSON. */
export function parseValue(text: JsonText): TenValue {
  JSON.parse(text);
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  function read(): TenValue {
    const token = tokens[next++] ?? '';
    if (token !== '[' && token !== '{') return scalarOf(token);
    const items: TenValue[] = [];
    const members: PropertyTree = new Map();
    while (tokens[next] !== ']' && tokens[next] !== '}') {
      if (token === '[') items.push(read());
      else members.set(read() as string, read());
    }
    next++;
    return token === '[' ? items : members;
  }
  return read();
}

function scalarOf(token: string): TenValue {
  if (/^-?\d{1,20}$/.test(token)) {
    const integer = BigInt(token);
    if (integer >= -(2n ** 63n) && integer < 2n ** 64n) return integer;
  }
  const value: string | number | boolean | null = JSON.parse(token);
  if (typeof value === 'string' ? HALF_A_PAIR.test(value) : Math.abs(Number(value)) === Number.POSITIVE_INFINITY) {
    throw new SyntaxError('The JSON holds half of a surrogate pair, or a number that is too large.');
  }
  return typeof value === 'string' ? cString(value) : value;
}

interface Writing {
  /** Lays the text out as TEN does for an extension. */
  pretty?: boolean;
  /** Hears of each value that is written as null because JSON cannot hold it. */
  onBeyondJson?(path: string, value: BeyondJson): void;
}

export function writeValue(root: TenValue, { pretty, onBeyondJson }: Writing = {}): JsonText {
  const path: (string | number)[] = [];
  function list(entries: Iterable<[string | number, TenValue]>, indent: string): string {
    const inner = indent && `${indent}    `;
    const parts = Array.from(entries, ([step, item]) => {
      path.push(step);
      const text = write(item, inner);
      path.pop();
      return typeof step === 'number' ? text : `${JSON.stringify(step)}:${pretty ? ' ' : ''}${text}`;
    });
    return parts.length > 0 ? inner + parts.join(`,${inner}`) + indent : '';
  }
  function write(value: TenValue, indent: string): string {
    if (value instanceof Map) return `{${list(value, indent)}}`;
    if (Array.isArray(value)) return `[${list(value.entries(), indent)}]`;
    if (typeof value === 'number' && Number.isFinite(value)) return spellFloat(value);
    if (typeof value === 'number' || value === VOID || value instanceof Uint8Array) {
      onBeyondJson?.(formatPath(path), value);
      return 'null';
    }
    return typeof value === 'bigint' ? String(value) : JSON.stringify(value);
  }
  return write(root, pretty ? '\n' : '');
}

function spellFloat(value: number): string {
  const text = Object.is(value, -0) ? '-0' : String(value).replace('+', '');
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** TEN passes over empty parts, and takes an index that is no number for 0. A broken bracket gives undefined. */
export function stepsOf(path: string): JsonPath | undefined {
  const steps: (string | number)[] = [];
  for (const segment of path.split('.')) {
    for (const [position, part] of segment.split('[').filter(Boolean).entries()) {
      if (position > 0 && (!part.endsWith(']') || part.endsWith(']]'))) return undefined;
      steps.push(position === 0 ? part : Number.parseInt(part, 10) || 0);
    }
  }
  return steps;
}

/** TEN passes over a step that is not there, so `absent.key` finds `key`. */
export function findValue(root: PropertyTree, steps: JsonPath): TenValue | undefined {
  let parent: TenValue = root;
  let found: TenValue | undefined;
  for (const step of steps) {
    if (typeof step === 'string' && parent instanceof Map) found = parent.get(step);
    else if (typeof step === 'number' && Array.isArray(parent)) found = parent[step];
    else return undefined;
    if (found !== undefined) parent = found;
  }
  return found;
}

/** Gives a copy with the value in it, making the parents that are missing. Throws a `RangeError` for a wild index. */
export function withValue(root: PropertyTree, steps: JsonPath, value: TenValue): PropertyTree {
  function put(parent: TenValue | undefined, [step, ...rest]: JsonPath): TenValue {
    if (step === undefined) return value;
    if (typeof step === 'string') {
      const members: PropertyTree = new Map(parent instanceof Map ? parent : []);
      return members.set(step, put(members.get(step), rest));
    }
    const items = Array.isArray(parent) ? [...parent] : [];
    if (step < 0 || step > items.length + LONGEST_GAP) {
      throw new RangeError(`The index in ${formatPath(steps)} is negative, or too large to find memory for.`);
    }
    while (items.length < step) items.push(VOID);
    items[step] = put(items[step], rest);
    return items;
  }
  return steps.length > 0 ? (put(root, steps) as PropertyTree) : root;
}
