import type { Place } from '../app';
import { documentOf } from '../files';
import { type JsonText, valueAt } from '../json';
import type { AppSnapshot } from '../snapshot';
import { type JsonDocument, textAt } from './document';

/** The numbers whose spelling parsing loses: `1.0`, `1e3`, and integers past 2^53. */
const ODD_NUMBER = /\d(?:\.0+|[eE][-+]?\d+|\d{15})\s*[,\]}/]/;
const hasOddNumbers = new WeakMap<JsonDocument, boolean>();

/** Tells how the number at a place is written. Many files have no odd number, which spares building their tree. */
export function numberSpelling(snapshot: AppSnapshot, { file, path }: Place): JsonText | undefined {
  const document = documentOf(snapshot, file);
  if (!document) return undefined;
  const odd = hasOddNumbers.get(document) ?? ODD_NUMBER.test(document.text);
  hasOddNumbers.set(document, odd);
  return odd ? textAt(document, path) : JSON.stringify(valueAt(document.value, path));
}

/** Gives nothing for a float. Two spellings of one value are the same to TEN when this is. */
export function integerIn(number: JsonText): string | undefined {
  return /^-?\d+$/.test(number) ? number : undefined;
}
