import { errorWords } from '../conversation/errors';
import { quote } from '../conversation/quote';
import { asObject, type Json } from '../model/json';
import { MESSAGE } from '../model/message-names';
import type { MessageEntry } from './entry';

/** Addons fill the field with these when the vendor gave no code. */
const NO_CODE = /^(?:0|unknown|none|null)?$/i;

export function textOf(value: Json | undefined): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
}

/** Gives what an `error` message says, with the vendor's own code and words where they add something. */
export function reportedError({ kind, name, property = {} }: MessageEntry): string | undefined {
  if (kind !== 'data' || name !== MESSAGE.error) return undefined;
  const words = quote(errorWords(property));
  const code = textOf(asObject(property.vendor_info)?.code);
  return !NO_CODE.test(code) && !words.includes(code) ? `${code} ${words}` : words;
}

/** Gives what a result with status ERROR says, which may be nothing. */
export function resultError({ property }: MessageEntry): string {
  return quote(textOf(property?.detail) || textOf(property?.message) || textOf(property?.error));
}
