import { numbersInDigits, spellSigns } from './spoken-numbers';

/** These scripts put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const SHORT_FORMS = new Map(Object.entries({ dr: 'doctor', mr: 'mister', mrs: 'missus', ok: 'okay' }));
const CONTRACTED = new Map(Object.entries({ am: 'm', are: 're', is: 's', have: 've', will: 'll', would: 'd' }));
const PRONOUN = /^(i|you|he|she|it|we|they|that|there|what)$/;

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
  const plain = spellSigns(text.normalize('NFKC').toLowerCase(), byCharacter).replaceAll('’', "'");
  if (byCharacter) return plain.replaceAll("'", '').match(/[a-z]+|[\p{L}\p{N}]\p{M}*/gu) ?? [];
  const words = plain.replaceAll('&', ' and ').match(/[\p{L}\p{N}\p{M}]+(?:'[\p{L}\p{M}]+)*/gu) ?? [];
  return numbersInDigits(words.map((word) => SHORT_FORMS.get(word) ?? word));
}

/** A unit keeps its spaces and apostrophes so that it can be read, but they are not heard. */
function keyOf(unit: string): string {
  return unit.replace(/[ ']/g, '');
}

function waysToJoin(first: string, second: string): string[] {
  if (second === 'not') return [`${first}not`, `${first.replace(/n$/, '').replace('will', 'wo')}n't`];
  const ending = PRONOUN.test(first) && CONTRACTED.get(second);
  return ending ? [`${first}'${ending}`] : [first + second];
}

/** Writes two words as one where the other text does, as in "e-mail" and "email", or "I am" and "I'm". */
function joinedLike(other: string[], words: string[]): string[] {
  const known = new Set(other);
  const knownPairs = new Set(other.map((word, index) => `${word} ${other[index + 1]}`));
  const result: string[] = [];
  for (const word of words) {
    const last = result.at(-1);
    const apart = last === undefined || knownPairs.has(`${last} ${word}`);
    const joined = apart ? undefined : waysToJoin(last, word).find((way) => known.has(way));
    if (joined) result.pop();
    result.push(joined ?? word);
  }
  return result;
}

/** Pairs the two lists with the fewest changes. A unit that was heard right is given as it was sent. */
function align(sent: string[], heard: string[]): WordPair[] {
  const [sentKeys, heardKeys] = [sent.map(keyOf), heard.map(keyOf)];
  const width = heard.length + 1;
  const costs = new Uint32Array((sent.length + 1) * width);
  const cost = (row: number, column: number): number =>
    row < 0 || column < 0 ? Infinity : (costs[row * width + column] ?? 0);
  const paired = (row: number, column: number): number =>
    cost(row - 1, column - 1) + Number(sentKeys[row - 1] !== heardKeys[column - 1]);
  for (let index = 1; index < costs.length; index++) {
    const [row, column] = [Math.floor(index / width), index % width];
    costs[index] = Math.min(paired(row, column), cost(row - 1, column) + 1, cost(row, column - 1) + 1);
  }
  const pairs: WordPair[] = [];
  for (let row = sent.length, column = heard.length; row > 0 || column > 0; ) {
    if (cost(row, column) === cost(row - 1, column) + 1) pairs.push({ sent: sent[--row] });
    else if (cost(row, column) === paired(row, column)) {
      const same = sentKeys[--row] === heardKeys[--column];
      pairs.push({ sent: sent[row], heard: same ? sent[row] : heard[column] });
    } else pairs.push({ heard: heard[--column] });
  }
  return pairs.reverse();
}

/** Compares a transcript with the text that was sent. Case, punctuation and how a number is written do not count. */
export function wordErrors(sent: string, heard: string): WordErrors {
  const byCharacter = UNSPACED.test(sent);
  const [sentUnits, heardUnits] = [unitsOf(sent, byCharacter), unitsOf(heard, byCharacter)];
  const units = byCharacter ? sentUnits : joinedLike(heardUnits, sentUnits);
  const pairs = align(units, byCharacter ? heardUnits : joinedLike(units, heardUnits));
  const errors = pairs.filter((pair) => pair.sent !== pair.heard).length;
  return { unit: byCharacter ? 'character' : 'word', length: units.length, errors, pairs };
}

/** Whether the words come in a row somewhere in the text, whatever the case, punctuation and form of numbers. */
export function containsWords(text: string, words: string): boolean {
  const spaced = (each: string): string => ` ${unitsOf(each, UNSPACED.test(words)).map(keyOf).join(' ')} `;
  return spaced(text).includes(spaced(words));
}
