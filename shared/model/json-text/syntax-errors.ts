import { printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_FILE_BYTES, MAX_NESTING } from '../limits';

export interface DocumentError {
  /** A document stays usable with comments and trailing commas. Past a `limit` it is not parsed at all. */
  kind: 'syntax' | 'comment' | 'trailing-comma' | 'limit';
  /** This is what is wrong and how to fix it. */
  message: string;
  offset: number;
  length: number;
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SLASH = 0x2f;
const NEWLINE = 0x0a;

/** Runs before any parser, because parsers recurse. */
export function limitError(text: string): DocumentError | undefined {
  if (text.length > MAX_FILE_BYTES) {
    const message = `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB, which is more than Patchbay opens. Move bulky data into files of its own.`;
    return { kind: 'limit', message, offset: 0, length: 0 };
  }
  const closers: number[] = [];
  const significant = /["[\]{}/]/g;
  while (significant.test(text)) {
    let at = significant.lastIndex - 1;
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length; at++) {
        const inner = text.charCodeAt(at);
        if (inner === QUOTE || inner === NEWLINE) break;
        if (inner === BACKSLASH) at++;
      }
      significant.lastIndex = at + 1;
    } else if (code === SLASH) {
      const ending = { '/': '\n', '*': '*/' }[text.charAt(at + 1)];
      const end = ending ? text.indexOf(ending, at + 2) : at;
      significant.lastIndex = end < 0 ? text.length : end + (ending?.length ?? 1);
    } else if (code === 0x5b || code === 0x7b) {
      // In ASCII each closing bracket comes two after its opening one.
      if (closers.push(code + 2) <= MAX_NESTING) continue;
      const message = `Values are nested more than ${MAX_NESTING} levels deep, which is more than Patchbay opens. Flatten this value.`;
      return { kind: 'limit', message, offset: at, length: 1 };
    } else if (code === closers.at(-1)) closers.pop();
  }
  return undefined;
}

const MESSAGES: Record<string, string> = {
  InvalidSymbol:
    'This is not JSON. Put text and keys in straight double quotes, and write true and false in lower case.',
  InvalidNumberFormat: 'This is not a JSON number. Write it like 12, -0.5 or 1e3.',
  PropertyNameExpected: 'A key is expected here. Add one in double quotes, or remove the extra comma.',
  ValueExpected: 'A value is expected here. Add one, or remove the key or comma before it.',
  ColonExpected: 'A colon is expected after the key. Add one.',
  CommaExpected: 'A comma is expected before this. Add one, or close the object or array above.',
  CloseBraceExpected: 'An object is never closed. Add the missing "}".',
  CloseBracketExpected: 'An array is never closed. Add the missing "]".',
  EndOfFileExpected: 'There is more text after the JSON value ends. Remove it, or the bracket that closes too early.',
  UnexpectedEndOfComment: 'A comment is never closed. Remove it.',
  UnexpectedEndOfString: 'A string is not closed on its line. Add the closing quote, and write line breaks as \\n.',
  UnexpectedEndOfNumber: 'A number stops short. Add the missing digits.',
  InvalidUnicode: 'A \\u escape needs four hexadecimal digits. Complete it, or write the backslash as \\\\.',
  InvalidEscapeCharacter: 'A string has an unknown escape. Write a backslash as \\\\.',
  InvalidCharacter: 'A string holds a raw control character. Write a tab as \\t and a line break as \\n.',
};
const NOT_JSON = 'The file is not valid JSON. Correct it here.';

/** Of a text that strict parsing refused, this gives the first real fault, or else each comment and trailing comma. */
export function syntaxErrors(text: string): DocumentError[] {
  if (text.trim() === '') {
    return [{ kind: 'syntax', message: 'The file is empty. Write at least {} in it.', offset: 0, length: 0 }];
  }
  const tolerated: DocumentError[] = [];
  let fault: DocumentError | undefined;
  let comma: number | undefined;
  const onValue = (): void => {
    comma = undefined;
  };
  const onEnd = (): void => {
    const message = 'TEN reads strict JSON, which allows no trailing comma. Remove it.';
    if (comma !== undefined) tolerated.push({ kind: 'trailing-comma', message, offset: comma, length: 1 });
    comma = undefined;
  };
  visit(
    text,
    {
      onLiteralValue: onValue,
      onObjectBegin: onValue,
      onArrayBegin: onValue,
      onObjectEnd: onEnd,
      onArrayEnd: onEnd,
      onSeparator: (character, offset) => {
        comma = character === ',' ? offset : undefined;
      },
      onComment: (offset, length) => {
        const message = 'TEN reads strict JSON, which allows no comments. Remove this one.';
        tolerated.push({ kind: 'comment', message, offset, length });
      },
      // Later errors are mostly echoes of the first.
      onError: (code, offset, length) => {
        const message = /^(<{7}|={7}|>{7})/.test(text.slice(offset, offset + 7))
          ? 'This is a merge conflict marker. Keep one side of the conflict and remove the markers.'
          : (MESSAGES[printParseErrorCode(code)] ?? NOT_JSON);
        fault ??= { kind: 'syntax', message, offset, length };
      },
    },
    { allowTrailingComma: true },
  );
  if (fault) return [fault];
  return tolerated.length > 0 ? tolerated : [{ kind: 'syntax', message: NOT_JSON, offset: 0, length: 0 }];
}
