import { FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk, structuredPatch } from 'diff';
import type { FileChange } from '../model/edit';
import { type AppSnapshot, diskKey } from '../model/snapshot';
import { applyTextEdits, textOf } from './apply';

export interface Patch {
  /** `git apply` and `patch -p1` take it in the app folder. */
  text: string;
  /** A changed line holds a secret, so the patch shows the change but cannot be applied. */
  masked: boolean;
  /** A secret follows a change at once. Git takes a hunk that ends without context only with `--unidiff-zero`. */
  lacksContext: boolean;
}

interface Row {
  sign: string;
  /** The line of the patch, and after it the remark that it has no line end, if so. */
  lines: string[];
  oldLine: number;
  newLine: number;
  holdsSecret: boolean;
}

const isChange = ({ sign }: Row): boolean => sign !== ' ';

function rowsOf(hunk: StructuredPatchHunk, maskedBefore: string[], maskedAfter: string[]): Row[] {
  const rows: Row[] = [];
  let { oldStart: oldLine, newStart: newLine } = hunk;
  for (const line of hunk.lines) {
    const sign = line.charAt(0);
    if (sign === '\\') {
      rows.at(-1)?.lines.push(line);
      continue;
    }
    const [before, after] = [sign !== '+' && maskedBefore[oldLine - 1], sign !== '-' && maskedAfter[newLine - 1]];
    const masked = [before, after].find((text) => typeof text === 'string' && sign + text !== line);
    rows.push({ sign, lines: [masked ? sign + masked : line], oldLine, newLine, holdsSecret: Boolean(masked) });
    if (sign !== '+') oldLine++;
    if (sign !== '-') newLine++;
  }
  return rows;
}

/** Splits a hunk at each line of context that holds a secret, and leaves those lines out. */
function splitAtSecrets(rows: Row[]): { rows: Row[]; cutShort: boolean }[] {
  const pieces: Row[][] = [[]];
  for (const row of rows) {
    if (row.holdsSecret && !isChange(row)) pieces.push([]);
    else pieces.at(-1)?.push(row);
  }
  return pieces.flatMap((piece, index) => {
    if (!piece.some(isChange)) return [];
    const cutShort = index < pieces.length - 1;
    const trailing = piece.length - 1 - piece.findLastIndex(isChange);
    // `patch` takes a hunk with less context after it than before it to be at the end of the file.
    return { rows: cutShort ? piece.slice(Math.max(0, piece.findIndex(isChange) - trailing)) : piece, cutShort };
  });
}

function hunkOf(rows: Row[]): StructuredPatchHunk {
  return {
    oldStart: rows[0]?.oldLine ?? 1,
    newStart: rows[0]?.newLine ?? 1,
    oldLines: rows.filter(({ sign }) => sign !== '+').length,
    newLines: rows.filter(({ sign }) => sign !== '-').length,
    lines: rows.flatMap(({ lines }) => lines),
  };
}

/** Shows what the changes would do. `mask` hides the secrets in a file's text, and must keep its lines as they are numbered. */
export function unifiedDiff(
  snapshot: AppSnapshot,
  changes: readonly FileChange[],
  mask: (text: string) => string,
): Patch {
  const result = { text: '', masked: false, lacksContext: false };
  for (const { file, edits } of changes) {
    const source = snapshot.files[file];
    // The mark is part of the first line for whatever applies the patch.
    const mark = source?.status === 'read' && source.encoding === 'utf-8-bom' ? '\ufeff' : '';
    const texts = [textOf(source), applyTextEdits(textOf(source), edits)];
    const [before = '', after = ''] = texts.map((text) => mark + text);
    const name = diskKey(snapshot, file);
    const oldName = source?.status === 'read' ? `a/${name}` : '/dev/null';
    const patch = structuredPatch(oldName, `b/${name}`, before, after, undefined, undefined, { context: 3 });
    const [maskedBefore = [], maskedAfter = []] = texts.map((text) => (mark + mask(text)).split('\n'));
    const pieces = patch.hunks.flatMap((hunk) => splitAtSecrets(rowsOf(hunk, maskedBefore, maskedAfter)));
    result.text += formatPatch({ ...patch, hunks: pieces.map(({ rows }) => hunkOf(rows)) }, FILE_HEADERS_ONLY);
    result.masked ||= pieces.some(({ rows }) => rows.some(({ holdsSecret }) => holdsSecret));
    result.lacksContext ||= pieces.some(({ rows, cutShort }) => cutShort && rows.at(-1)?.sign !== ' ');
  }
  return result;
}
