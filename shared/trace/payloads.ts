import { isJsonObject, type Json } from '../model/json';
import type { MessageEntry } from './entry';

const LONGEST_QUOTE = 240;

export function textOf(value: Json | undefined): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
}

/** Someone else's words, made fit to stand inside one sentence. Of a traceback that is the last line. */
export function quote(text: string): string {
  const lines = text.trim().split(/\r?\n/);
  const core = text.includes('Traceback (most recent call last)')
    ? (lines.at(-1) ?? '')
    : lines.filter((line) => !/^\s+at /.test(line)).join(' ');
  const line = core.slice(0, LONGEST_QUOTE * 4).replace(/\s+/g, ' ');
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line.replace(/[.。 ]+$/, '');
}

/** What an `error` message says, with the vendor's own code and words where they add something. */
export function reportedError({ kind, name, property }: MessageEntry): string | undefined {
  if (kind !== 'data' || name !== 'error') return undefined;
  const vendor = isJsonObject(property?.vendor_info) ? property.vendor_info : {};
  const own = textOf(property?.message);
  const theirs = textOf(vendor.message);
  const words = theirs.includes(own) ? theirs : own.includes(theirs) ? own : `${own}: ${theirs}`;
  const code = textOf(vendor.code);
  const coded = code && code !== '0' && !words.includes(code) ? `${code} ${words}` : words;
  return quote(coded || JSON.stringify(property ?? {}));
}

/** What a result with status ERROR says, which may be nothing. */
export function resultError({ property }: MessageEntry): string {
  return quote(textOf(property?.detail) || textOf(property?.message) || textOf(property?.error));
}
