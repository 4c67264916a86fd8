import { type Node, parseTree } from 'jsonc-parser';
import { type Json, type JsonObject, type JsonPath, type JsonText, setOwn } from '../json';
import { MAX_FILE_BYTES } from '../limits';
import { lazyTree, matchBrackets } from './lazy-tree';
import { type DocumentError, limitError, syntaxErrors } from './syntax-errors';

export type { DocumentError } from './syntax-errors';

export interface Span {
  offset: number;
  length: number;
}

/** Lines and columns are counted from 1. Columns are in UTF-16 units, as in editors. */
export interface Position {
  line: number;
  column: number;
}

/** Shared between callers, so never change any part of one. */
export interface JsonDocument {
  readonly text: string;
  /** Built on first use. It holds what could be made out, even of a broken text. */
  readonly tree: Node | undefined;
  /** The value is undefined after a `syntax` or `limit` error. Of duplicate keys the last wins, as in TEN. */
  readonly value: Json | undefined;
  readonly errors: readonly DocumentError[];
}

const CACHE_CHARACTERS = 8_000_000;
const CACHE_ENTRIES = 2000;
const cache = new Map<string, JsonDocument>();
let cachedCharacters = 0;

export function parseDocument(text: string): JsonDocument {
  const cached = cache.get(text);
  if (cached) return cached;
  const document = parseStrict(text) ?? parseTolerant(text);
  cache.set(text, document);
  cachedCharacters += text.length;
  for (const oldest of cache.keys()) {
    if (cache.size === 1 || (cachedCharacters <= CACHE_CHARACTERS && cache.size <= CACHE_ENTRIES)) break;
    cache.delete(oldest);
    cachedCharacters -= oldest.length;
  }
  return document;
}

/** Many times faster than jsonc-parser, and nearly every file is strict JSON. */
function parseStrict(text: string): JsonDocument | undefined {
  const brackets = text.length <= MAX_FILE_BYTES ? matchBrackets(text) : undefined;
  try {
    return brackets && { text, value: JSON.parse(text), tree: lazyTree(brackets), errors: [] };
  } catch {
    return undefined;
  }
}

function parseTolerant(text: string): JsonDocument {
  const limit = limitError(text);
  if (limit) return { text, tree: undefined, value: undefined, errors: [limit] };
  let tree: Node | undefined;
  const getTree = (): Node | undefined => (tree ??= parseTree(text, [], { allowTrailingComma: true }));
  const errors = syntaxErrors(text);
  const root = errors.some((error) => error.kind === 'syntax') ? undefined : getTree();
  return {
    text,
    get tree() {
      return getTree();
    },
    value: root && nodeValue(root),
    errors,
  };
}

export function nodeValue(node: Node): Json {
  if (node.type === 'array') return (node.children ?? []).map(nodeValue);
  if (node.type !== 'object') return node.value;
  const object: JsonObject = {};
  for (const [key, value] of (node.children ?? []).map((property) => property.children ?? [])) {
    if (key && value) setOwn(object, key.value, nodeValue(value));
  }
  return object;
}

const WIDE_OBJECT = 16;
const membersByKey = new WeakMap<Node, Map<string, Node>>();

/** The value under one key or index. Unlike jsonc-parser's own look-up, it takes the last of duplicate keys. */
export function childNode(parent: Node | undefined, step: string | number): Node | undefined {
  if (typeof step === 'number') return parent?.type === 'array' ? parent.children?.[step] : undefined;
  if (parent?.type !== 'object' || !parent.children) return undefined;
  if (parent.children.length <= WIDE_OBJECT) {
    return parent.children.findLast((member) => member.children?.[0]?.value === step)?.children?.[1];
  }
  let members = membersByKey.get(parent);
  if (!members) {
    members = new Map(parent.children.map((member) => [member.children?.[0]?.value, member]));
    membersByKey.set(parent, members);
  }
  return members.get(step)?.children?.[1];
}

export function nodeAt(document: JsonDocument, path: JsonPath): Node | undefined {
  return path.reduce(childNode, document.tree);
}

/** The node at `path`, or else the nearest one that would hold it. */
export function nearestNode(document: JsonDocument, path: JsonPath): Node | undefined {
  let node = document.tree;
  for (const step of path) {
    const child = childNode(node, step);
    if (!child) break;
    node = child;
  }
  return node;
}

/** The value at `path` as it is written, which keeps `1.0` and 64-bit integers. */
export function textAt(document: JsonDocument, path: JsonPath): JsonText | undefined {
  const node = nodeAt(document, path);
  return node && document.text.slice(node.offset, node.offset + node.length);
}

const lineStarts = new WeakMap<object, number[]>();

export function positionAt(source: { readonly text: string }, offset: number): Position {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0];
    const lineEnd = /\r\n?|\n/g;
    while (lineEnd.test(source.text)) starts.push(lineEnd.lastIndex);
    lineStarts.set(source, starts);
  }
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

/** Tells where `path` is written, or else the nearest value that would hold it. */
export function locate(document: JsonDocument, path: JsonPath): Position & { span: Span } {
  const { offset = 0, length = 0 } = nearestNode(document, path) ?? {};
  return { ...positionAt(document, offset), span: { offset, length } };
}
