import type { Node } from 'jsonc-parser';
import type { TextEdit } from '../../model/edit';
import { endOf } from './style';

const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

/** Takes out a span, and its line too if nothing else is on it. */
export function cutWithLine(text: string, start: number, end: number): TextEdit {
  let from = start;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  const lineEnd = /^[ \t]*(\r\n|\n|\r|$)/.exec(text.slice(end, end + 200))?.[0];
  if (lineEnd === undefined) return { offset: start, length: end - start, text: '' };
  const alone = from === 0 || /[\r\n]/.test(text[from - 1] ?? '');
  return { offset: from, length: end - from + (alone ? lineEnd.length : 0), text: '' };
}

/** Finds the offset of the comma between two offsets that have only space and comments besides. */
function commaBetween(text: string, start: number, end: number): number | undefined {
  const index = text
    .slice(start, end)
    .replace(COMMENT, (comment) => ' '.repeat(comment.length))
    .indexOf(',');
  return index < 0 ? undefined : start + index;
}

function cut(start: number, end: number): TextEdit {
  return { offset: start, length: end - start, text: '' };
}

/** Removes the children `first` to `last` with one comma each. Comments around them stay. */
function removeRun(text: string, container: Node, first: number, last: number): TextEdit[] {
  const children = container.children ?? [];
  const run = children.slice(first, last + 1);
  const [previous, next] = [children[first - 1], children[last + 1]];
  const start = run[0]?.offset ?? 0;
  const end = endOf(run.at(-1) ?? container);
  const before = previous ? endOf(previous) : container.offset + 1;
  const after = next ? next.offset : endOf(container) - 1;

  if (!(text.slice(before, start) + text.slice(end, after)).includes('/')) {
    if (next) return [cut(start, after)];
    return [previous ? cut(before, end) : cut(before, after)];
  }
  const ownComma = commaBetween(text, end, after);
  if (ownComma === end) return [cutWithLine(text, start, end + 1)];
  const comma = ownComma ?? commaBetween(text, before, start);
  return [cutWithLine(text, start, end), ...(comma === undefined ? [] : [cut(comma, comma + 1)])];
}

export function removeEdits(text: string, container: Node, gone: ReadonlySet<Node>): TextEdit[] {
  const children = container.children ?? [];
  const isGone = (index: number): boolean => gone.has(children[index] as Node);
  const edits: TextEdit[] = [];
  let first = 0;
  for (let index = 0; index < children.length; index++) {
    if (!isGone(index)) first = index + 1;
    else if (!isGone(index + 1)) edits.push(...removeRun(text, container, first, index));
  }
  return edits;
}
