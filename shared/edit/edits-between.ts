import { diffLines } from 'diff';
import type { TextEdit } from '../model/edit';

/** Past this many changed lines, comparing costs more than one wide edit does. */
const MOST_CHANGED_LINES = 600;
const ANCHOR_LENGTH = 1000;

/** An editor cannot place its cursor inside a CRLF or a surrogate pair. */
function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && /^(\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(text.slice(offset - 1, offset + 1));
}

/** Counts how many characters, up to `most`, pass `agree`. Comparing whole slices is far faster than one by one. */
function countAgreeing(most: number, agree: (from: number, to: number) => boolean): number {
  let count = 0;
  for (let step = 4096; step >= 1; step /= 8) {
    while (count + step <= most && agree(count, count + step)) count += step;
  }
  return count;
}

/** Gives the one edit that turns `before`, found at `offset`, into `after`, without what both start and end with. */
function narrowed(offset: number, before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  let start = countAgreeing(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  if (splitsPair(before, start) || splitsPair(after, start)) start--;
  let end = countAgreeing(shorter - start, (from, to) => fromEnd(before, from, to) === fromEnd(after, from, to));
  if (end > 0 && (splitsPair(before, before.length - end) || splitsPair(after, after.length - end))) end--;
  return { offset: offset + start, length: before.length - start - end, text: after.slice(start, after.length - end) };
}

/** Gives small edits that turn one text into the other. */
export function editsBetween(before: string, after: string): TextEdit[] {
  return editsAt(0, before, after);
}

/** Changes that are far apart are found one by one, by cutting both texts at a line start in an unchanged stretch. */
function editsAt(offset: number, before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const whole = narrowed(offset, before, after);
  const [old, changed] = [before.slice(whole.offset - offset, whole.offset - offset + whole.length), whole.text];
  const cut = old.indexOf('\n', old.length / 2);
  const anchor = cut < 0 ? '' : old.slice(cut, cut + ANCHOR_LENGTH);
  const found = anchor.length === ANCHOR_LENGTH ? changed.indexOf(anchor) : -1;
  if (found < 0 || changed.includes(anchor, found + 1)) return lineEdits(old, whole);
  return [
    ...editsAt(whole.offset, old.slice(0, cut + 1), changed.slice(0, found + 1)),
    ...editsAt(whole.offset + cut + 1, old.slice(cut + 1), changed.slice(found + 1)),
  ];
}

function lineEdits(old: string, whole: TextEdit): TextEdit[] {
  const parts = diffLines(old, whole.text, { maxEditLength: MOST_CHANGED_LINES });
  if (!parts) return [whole];

  const edits: TextEdit[] = [];
  let offset = whole.offset;
  let removed = '';
  let added = '';
  for (const part of [...parts, { value: '', added: false, removed: false }]) {
    if (part.removed) removed += part.value;
    else if (part.added) added += part.value;
    else {
      if (removed !== added) edits.push(narrowed(offset, removed, added));
      offset += removed.length + part.value.length;
      removed = added = '';
    }
  }
  return edits;
}
