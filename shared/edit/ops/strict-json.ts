import { applyTextEdits } from '../apply';
import type { Draft } from '../draft';
import type { EditOf } from '../lookup';
import { cutWithLine } from '../text/remove';

/** Strings are matched too, so that what is inside one is passed over. */
const COMMENTS = /"(?:[^"\\]|\\.)*"|((?:[ \t]*(?:\/\/[^\r\n]*|\/\*[\s\S]*?\*\/))+)/g;
const TRAILING_COMMAS = /"(?:[^"\\]|\\.)*"|(,)(?=\s*[}\]])/g;

function withoutComments(text: string): string {
  const comments = [...text.matchAll(COMMENTS)].filter((match) => match[1]);
  return applyTextEdits(
    text,
    comments.map(({ 0: found, index }) => cutWithLine(text, index + found.indexOf('/'), index + found.length)),
  );
}

export function strictJson(draft: Draft, { file }: EditOf<'strict-json'>): string {
  draft.rewrite(file, (text) => withoutComments(text).replace(TRAILING_COMMAS, (found, comma) => (comma ? '' : found)));
  return `Make ${file} strict JSON`;
}
