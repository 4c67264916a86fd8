import type { Node } from 'jsonc-parser';
import type { TextEdit } from '../../model/edit';
import type { JsonText } from '../../model/json';
import { endOf, hasLineBreak, indentAt, layOut, type Style, sourceOf, styleOf } from './style';

/** An array's item, or with `key` an object's member. */
export interface NewMember {
  key?: string;
  json: JsonText;
}

function print({ key, json }: NewMember, style: Style, indent: string | undefined): string {
  return (key === undefined ? '' : JSON.stringify(key) + style.colon) + layOut(json, style, indent);
}

/** Says whether a value at this spot should take several lines: it does where what holds it does. */
export function spreads(text: string, node: Node): boolean {
  const holder = node.parent?.type === 'property' ? node.parent.parent : node.parent;
  return holder ? hasLineBreak(sourceOf(text, holder)) : hasLineBreak(text) || !node.children?.length;
}

function intoEmpty(text: string, container: Node, entries: NewMember[], style: Style): TextEdit {
  const inside = text.slice(container.offset + 1, endOf(container) - 1);
  const comments = inside.trimEnd();
  const outer = indentAt(text, container.offset);
  const inner = outer + style.unit;
  const filling =
    spreads(text, container) || hasLineBreak(inside)
      ? entries.map((entry) => style.eol + inner + print(entry, style, inner)).join(',') + style.eol + outer
      : entries.map((entry) => print(entry, style, undefined)).join(`,${style.space}`);
  return { offset: container.offset + 1 + comments.length, length: inside.length - comments.length, text: filling };
}

/** Adds entries after the child at index `after`, by default the last, laid out as that neighbour is. */
export function insertEdits(text: string, container: Node, entries: NewMember[], after = -1): TextEdit[] {
  if (entries.length === 0) return [];
  const style = styleOf(text);
  const children = container.children ?? [];
  const neighbour = children.at(after);
  if (!neighbour) return [intoEmpty(text, container, entries, style)];

  const previous = children[children.indexOf(neighbour) - 1];
  const ownLine = hasLineBreak(text.slice(previous ? endOf(previous) : container.offset, neighbour.offset));
  const indent = indentAt(text, neighbour.offset);
  const isOneLineItem =
    neighbour.type === 'object' && !!neighbour.children?.length && !hasLineBreak(sourceOf(text, neighbour));
  const spread = ownLine ? !isOneLineItem : hasLineBreak(sourceOf(text, neighbour));
  const gap = ownLine ? style.eol + indent : style.space;
  const added = entries.map((entry) => gap + print(entry, style, spread ? indent : undefined)).join(',');

  // A comment at the end of the neighbour's line is about the neighbour, and stays there.
  const offset = endOf(neighbour);
  const comment = ownLine && /^[ \t]*(,?)[ \t]*\/\/[^\r\n]*(?=[\r\n])/.exec(text.slice(offset, offset + 1000));
  if (!comment) return [{ offset, length: 0, text: `,${added}` }];
  const lineEnd = offset + comment[0].length;
  if (comment[1]) return [{ offset: lineEnd, length: 0, text: `${added},` }];
  return [
    { offset, length: 0, text: ',' },
    { offset: lineEnd, length: 0, text: added },
  ];
}

/** Adds an entry on a line of its own above a child that has one, so that the child's line stays as it is. */
export function insertAboveEdit(text: string, child: Node, entry: NewMember): TextEdit {
  const [style, indent] = [styleOf(text), indentAt(text, child.offset)];
  return { offset: child.offset, length: 0, text: `${print(entry, style, indent)},${style.eol}${indent}` };
}
