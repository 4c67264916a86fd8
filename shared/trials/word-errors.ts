import { numbersInDigits, spellSigns } from './spoken-numbers';

/** These scripts put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const SHORT_FORMS = new Map(Object.entries({ dr: 'doctor', mr: 'mister', mrs: 'missus', ok: 'okay' }));

/** A word that was sent, one that was heard, or both. It is an error unless the two are the same. */
export interface WordPair {
  sent?: string;
  heard?: string;
}

export interface WordErrors {
  unit: 'word' | 'character';
  /** How many units were sent. */
  length: number;
  /** How many were changed, left out or added. */
  errors: number;
  pairs: WordPair[];
}

function unitsOf(text: string, byCharacter: boolean): string[] {
  const plain = spellSigns(text.normalize('NFKC').toLowerCase(), byCharacter).replace(/['’]/g, '');
  if (byCharacter) return plain.match(/[a-z]+|[\p{L}\p{N}]\p{M}*/gu) ?? [];
  const words = plain.replaceAll('&', ' and ').match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  return numbersInDigits(words.map((word) => SHORT_FORMS.get(word) ?? word));
}

/** Pairs the two lists with the fewest changes. */
function align(sent: string[], heard: string[]): WordPair[] {
  const width = heard.length + 1;
  const costs = new Uint32Array((sent.length + 1) * width);
  const cost = (row: number, column: number): number =>
    row < 0 || column < 0 ? Infinity : (costs[row * width + column] ?? 0);
  const paired = (row: number, column: number): number =>
    cost(row - 1, column - 1) + Number(sent[row - 1] !== heard[column - 1]);
  for (let index = 1; index < costs.length; index++) {
    const [row, column] = [Math.floor(index / width), index % width];
    costs[index] = Math.min(paired(row, column), cost(row - 1, column) + 1, cost(row, column - 1) + 1);
  }
  const pairs: WordPair[] = [];
  for (let row = sent.length, column = heard.length; row > 0 || column > 0; ) {
    if (cost(row, column) === cost(row - 1, column) + 1) pairs.push({ sent: sent[--row] });
    else if (cost(row, column) === paired(row, column)) pairs.push({ sent: sent[--row], heard: heard[--column] });
    else pairs.push({ heard: heard[--column] });
  }
  return pairs.reverse();
}

/** Compares a transcript with the text that was sent. Case, punctuation and how a number is written do not count. */
export function wordErrors(sent: string, heard: string): WordErrors {
  const byCharacter = UNSPACED.test(sent);
  const units = unitsOf(sent, byCharacter);
  const pairs = align(units, unitsOf(heard, byCharacter));
  const errors = pairs.filter((pair) => pair.sent !== pair.heard).length;
  return { unit: byCharacter ? 'character' : 'word', length: units.length, errors, pairs };
}

/** Whether the words come in a row somewhere in the text, compared as `wordErrors` does. */
export function containsWords(text: string, words: string): boolean {
  const spaced = (each: string): string => ` ${unitsOf(each, UNSPACED.test(words)).join(' ')} `;
  return spaced(text).includes(spaced(words));
}
