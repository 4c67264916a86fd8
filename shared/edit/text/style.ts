import type { Node } from 'jsonc-parser';
import { UserError } from '../../model/errors';
import type { JsonText } from '../../model/json';
import { parseDocument } from '../../model/json-text/document';

/** A style says how a file is laid out, so that what is added to it looks like the rest. */
export interface Style {
  eol: string;
  unit: string;
  colon: string;
  /** This follows a comma within a line. */
  space: string;
}

export function styleOf(text: string): Style {
  const colon = /"([ \t]*:[ \t]?)/.exec(text)?.[1] ?? ': ';
  return {
    eol: /\r\n|\n|\r/.exec(text)?.[0] ?? '\n',
    unit: /[\r\n]([ \t]+)["{[]/.exec(text)?.[1] ?? '  ',
    colon,
    space: colon === ':' ? '' : ' ',
  };
}

export function endOf(node: Node): number {
  return node.offset + node.length;
}

export function sourceOf(text: string, node: Node): string {
  return text.slice(node.offset, endOf(node));
}

export function hasLineBreak(text: string): boolean {
  return /[\r\n]/.test(text);
}

/** Gives the indentation of the line that holds `offset`. */
export function indentAt(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? '';
}

export function parseValue(json: JsonText): Node {
  const { tree, value } = parseDocument(json);
  if (value === undefined || !tree) {
    throw new UserError('The value is not valid JSON. A text needs double quotes around it, as in "hello".');
  }
  return tree;
}

/**
 * Lays a value out for a line indented by `indent`, or on one line without it. Strings and numbers keep their
 * spelling, and a list that a laid-out source has on one line stays so.
 */
export function layOut(json: JsonText, style: Style, indent: string | undefined): string {
  const laidOut = hasLineBreak(json);
  function print(node: Node, outer: string | undefined): string {
    const children = node.children ?? [];
    if (node.type === 'property') return children.map((child) => print(child, outer)).join(style.colon);
    if (node.type !== 'object' && node.type !== 'array') return sourceOf(json, node);
    const [open, close] = node.type === 'object' ? '{}' : '[]';
    const flat = laidOut && node.type === 'array' && !hasLineBreak(sourceOf(json, node));
    if (outer === undefined || flat || children.length === 0) {
      return `${open}${children.map((child) => print(child, undefined)).join(`,${style.space}`)}${close}`;
    }
    const inner = outer + style.unit;
    const lines = children.map((child) => style.eol + inner + print(child, inner));
    return `${open}${lines.join(',')}${style.eol}${outer}${close}`;
  }
  return print(parseValue(json), indent);
}

/** Makes JSON text from parts that are JSON text already. Members without a value are left out. */
export function objectText(members: Record<string, JsonText | undefined>): JsonText {
  const written = Object.entries(members).filter(([, value]) => value !== undefined);
  return `{${written.map(([key, value]) => `${JSON.stringify(key)}:${value}`).join(',')}}`;
}

export function arrayText(items: JsonText[]): JsonText {
  return `[${items.join(',')}]`;
}
