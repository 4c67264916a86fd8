import { diffLines } from 'diff';
import type { TextEdit } from './edit';

/** Past this many changed lines, comparing costs more than one wide edit does. */
const MOST_CHANGED_LINES = 600;

/** An editor cannot place its cursor inside a CRLF or a surrogate pair. */
function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && /^(\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(text.slice(offset - 1, offset + 1));
}

/** The one edit that turns `before`, found at `offset`, into `after`, without what both start and end with. */
function narrowed(offset: number, before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  if (splitsPair(before, start) || splitsPair(after, start)) start--;
  let end = 0;
  while (end < shorter - start && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  if (end > 0 && (splitsPair(before, before.length - end) || splitsPair(after, after.length - end))) end--;
  return { offset: offset + start, length: before.length - start - end, text: after.slice(start, after.length - end) };
}

/** Small edits that turn one text into the other. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const whole = narrowed(0, before, after);
  const parts = diffLines(before.slice(whole.offset, whole.offset + whole.length), whole.text, {
    maxEditLength: MOST_CHANGED_LINES,
  });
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
