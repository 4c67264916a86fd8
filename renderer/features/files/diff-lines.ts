import { structuredPatch } from 'diff';

export interface DiffLine {
  type: 'same' | 'added' | 'removed' | 'gap';
  text: string;
  before?: number;
  after?: number;
}

const GIVE_UP_AFTER_MS = 3000;

/**
 * Returns the changed lines with three around them, or undefined if the texts are too unlike to compare in good time.
 */
export function diffLines(before: string, after: string): DiffLine[] | undefined {
  const patch = structuredPatch('', '', before, after, '', '', { context: 3, timeout: GIVE_UP_AFTER_MS });
  return patch?.hunks.flatMap(({ lines, oldStart, newStart }, index) => {
    const rows: DiffLine[] = index > 0 ? [{ type: 'gap', text: '⋯' }] : [];
    for (const line of lines) {
      const text = line.slice(1).replace(/\r$/, '');
      if (line[0] === '+') rows.push({ type: 'added', text, after: newStart++ });
      if (line[0] === '-') rows.push({ type: 'removed', text, before: oldStart++ });
      if (line[0] === ' ') rows.push({ type: 'same', text, before: oldStart++, after: newStart++ });
    }
    return rows;
  });
}
