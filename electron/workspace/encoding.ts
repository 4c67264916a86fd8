import { UserError } from '../../shared/model/errors';
import type { TextEncoding } from '../../shared/model/snapshot';

export interface DecodedText {
  /** The text has no byte-order mark. */
  text: string;
  encoding: TextEncoding;
}

function detect(bytes: Uint8Array): { encoding: TextEncoding; marked: boolean } {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: 'utf-8-bom', marked: true };
  if (first === 0xff && second === 0xfe) return { encoding: 'utf-16le', marked: true };
  if (first === 0xfe && second === 0xff) return { encoding: 'utf-16be', marked: true };
  // JSON and .env files start with an ASCII character, so a zero beside it gives unmarked UTF-16 away.
  if (first && second === 0) return { encoding: 'utf-16le', marked: false };
  if (first === 0 && second) return { encoding: 'utf-16be', marked: false };
  return { encoding: 'utf-8', marked: false };
}

function decode(bytes: Uint8Array, fatal: boolean): DecodedText {
  const { encoding } = detect(bytes);
  return { text: new TextDecoder(encoding.replace('-bom', ''), { fatal }).decode(bytes), encoding };
}

/** Decodes text that is only shown or searched. Bytes that cannot be decoded become U+FFFD. */
export function decodeLeniently(bytes: Uint8Array): string {
  return decode(bytes, false).text;
}

/** Reads UTF-8 or UTF-16, marked or not. Anything else is refused, since a guessed code page would corrupt it. */
export function decodeText(bytes: Uint8Array, name = 'The file'): DecodedText {
  let decoded: DecodedText;
  try {
    decoded = decode(bytes, true);
  } catch {
    const line = decodeLeniently(bytes).split('\ufffd', 1).join('').split('\n').length;
    throw new UserError(`${name} is not UTF-8 or UTF-16 text (see line ${line}). Save it as UTF-8.`);
  }
  if (decoded.text.slice(0, 2).includes('\0')) {
    throw new UserError(`${name} is UTF-32 or is not text. Save it as UTF-8.`);
  }
  return decoded;
}

/** Encodes `text` as `previous` was encoded, with or without a byte-order mark. A new file is plain UTF-8. */
export function encodeLike(previous: Uint8Array | undefined, text: string): Buffer {
  const { encoding, marked } = detect(previous ?? new Uint8Array());
  const content = marked ? `\ufeff${text}` : text;
  if (encoding === 'utf-16le') return Buffer.from(content, 'utf16le');
  return encoding === 'utf-16be' ? Buffer.from(content, 'utf16le').swap16() : Buffer.from(content);
}
