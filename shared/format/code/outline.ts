import type { FileKey } from '../../model/snapshot';
import { expressionFrom, is, itemsInside, type Language, type Range, type Token, tokenize } from './tokens';

export interface FunctionOutline extends Range {
  name: string;
  /** The index of the bracket that opens its parameters. */
  signature: number;
  parameters: { name: string; fallback?: Range }[];
}

export interface Assignment {
  at: number;
  value: Range;
  /** The name is written as `self.name` or `this.name`. */
  member: boolean;
  within?: FunctionOutline;
}

/** An outline holds as much of a source file's structure as it takes to follow a name to its value. */
export interface Outline {
  file: FileKey;
  text: string;
  tokens: Token[];
  /** The innermost named function around each token. */
  scopes: (FunctionOutline | undefined)[];
  signatures: Set<number>;
  assignments: Map<string, Assignment[]>;
}

export function outline(file: FileKey, text: string, language: Language): Outline {
  const tokens = tokenize(text, language);
  const scopes: Outline['scopes'] = new Array(tokens.length).fill(undefined);
  const signatures = new Set<number>();
  for (let at = 0; at < tokens.length; at++) {
    const found = is(tokens[at], '(') ? functionAt(tokens, at, language) : undefined;
    if (!found) continue;
    scopes.fill(found, found.start, found.end);
    signatures.add(at);
  }
  const assignments = new Map<string, Assignment[]>();
  const assign = (target: number, start: number): void => {
    const name = tokens[target];
    if (name?.kind !== 'word') return;
    const member = is(tokens[target - 1], '.');
    const list = assignments.get(name.text) ?? [];
    list.push({ at: target, value: expressionFrom(tokens, start), member, within: scopes[target] });
    assignments.set(name.text, list);
  };
  for (const [at, token] of tokens.entries()) {
    if (is(token, '=', ':=') && is(tokens[at + 1], 'range')) assign(at - 1, at + 2);
    else if (is(token, '=', ':=')) assign(targetOf(tokens, at, language), at + 1);
    else if (is(token, 'in', 'of') && is(tokens[at - 2], 'for', 'const', 'let')) assign(at - 1, at + 1);
  }
  return { file, text, tokens, scopes, signatures, assignments };
}

const LONGEST_HEAD = 40;

/**
 * Finds the name that the `=` at `sign` assigns to, past a type annotation or Go's `, err`. A keyword argument gives
 * -1.
 */
function targetOf(tokens: Token[], sign: number, language: Language): number {
  let start = sign - 1;
  const ends = (at: number): boolean => at <= 0 || tokens[at]?.startsLine === true || is(tokens[at - 1], ';', '{');
  while (!ends(start) && sign - start < LONGEST_HEAD) start--;
  if (language === 'python' && tokens[start]?.indent === undefined) return -1;
  while (
    is(tokens[start], 'export', 'const', 'let', 'var', 'static', 'private', 'public', 'protected', 'readonly', 'if')
  )
    start++;
  while (is(tokens[start + 1], '.')) start += 2;
  const typed = language === 'go' && tokens[start + 1]?.kind === 'word' && start + 2 === sign;
  return typed || is(tokens[start + 1], '=', ':=', ':', ',') ? start : -1;
}

const NOT_FUNCTIONS = ['if', 'for', 'while', 'switch', 'catch', 'with', 'return', 'await', 'func', 'function', 'async'];

function functionAt(tokens: Token[], open: number, language: Language): FunctionOutline | undefined {
  const close = tokens[open]?.close;
  if (close === undefined) return undefined;
  let nameAt = open - 1;
  while (is(tokens[nameAt], 'async', 'function', 'func')) nameAt--;
  const assigned = language !== 'python' && is(tokens[nameAt], '=', ':=');
  nameAt = assigned ? targetOf(tokens, nameAt, language) : open - 1;
  const name = tokens[nameAt];
  if (name?.kind !== 'word' || NOT_FUNCTIONS.includes(name.text)) return undefined;
  const before = tokens[nameAt - 1];
  if (language === 'python' ? !is(before, 'def') : language === 'go' && !assigned && !is(before, 'func', ')'))
    return undefined;
  const end = language === 'python' ? indentedEnd(tokens, nameAt) : bracedEnd(tokens, close, language);
  if (end === undefined) return undefined;
  const parameters = itemsInside(tokens, open).flatMap(({ start, end }) => {
    const first = tokens[start];
    if (!first || is(first, 'self', 'cls', 'this', '*', '/')) return [];
    const sign = tokens.slice(start, end).findIndex((token) => is(token, '='));
    return { name: first.text, ...(sign > 0 && { fallback: { start: start + sign + 1, end } }) };
  });
  return { name: name.text, signature: open, parameters, start: open, end };
}

function indentedEnd(tokens: Token[], nameAt: number): number {
  const indent = tokens[nameAt - 1]?.indent ?? tokens[nameAt - 2]?.indent ?? 0;
  let end = nameAt;
  while (end < tokens.length && (tokens[end]?.indent ?? Infinity) > indent) end++;
  return end;
}

/** Looks past the result type for the body. Without one, the brackets were a call. */
function bracedEnd(tokens: Token[], close: number, language: Language): number | undefined {
  if (language === 'script' && !is(tokens[close + 1], '{', ':', '=>')) return undefined;
  for (let at = close + 1, steps = 0; steps < LONGEST_HEAD; at = (tokens[at]?.close ?? at) + 1, steps++) {
    const token = tokens[at];
    if (!token || is(token, ';', ')', '}')) return undefined;
    if (is(token, '=>')) return expressionFrom(tokens, at + 1).end;
    if (is(token, '{') && !is(tokens[at - 1], ':', '<', '|', ',', 'interface')) return token.close;
  }
  return undefined;
}
