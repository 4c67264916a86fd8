export type Language = 'python' | 'script' | 'go';

export interface Token {
  /** A string with interpolation is `other`, since its value is unknown. */
  kind: 'word' | 'string' | 'mark' | 'other';
  /** A string's text has no quotes. */
  text: string;
  offset: number;
  /** This is set on the first token of a line that is outside all brackets. */
  indent?: number;
  startsLine: boolean;
  /** An opening bracket has the index of the one that closes it. */
  close?: number;
}

/** A range holds token indexes, and `end` is not part of it. */
export interface Range {
  start: number;
  end: number;
}

const QUOTED = String.raw`"(?:[^"\\\n]|\\[\s\S])*"?|'(?:[^'\\\n]|\\[\s\S])*'?`;
const SLASH_COMMENT = String.raw`//.*|/\*[\s\S]*?(?:\*/|$)`;
// A slash starts a regular expression only where a value may start.
const REGEX_LITERAL = String.raw`(?<=[(,=:[!&|?;] ?|return )/(?:[^/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,400}/`;
const REST = String.raw`([\p{L}_$][\p{L}\p{N}_$]*)|(=>|:=|[=!<>+\-*|&]==?|\S)`;

const PYTHON_COMMENT = '#.*';
const PYTHON_STRING = String.raw`"""[\s\S]*?(?:"""|$)|'''[\s\S]*?(?:'''|$)|${QUOTED}`;

/** The groups are a comment or regular expression, a string, a word and a mark. */
const LEXERS: Record<Language, string> = {
  python: `(${PYTHON_COMMENT})|([rbfuRBFU]{0,2}(?:${PYTHON_STRING}))|${REST}`,
  script: `(${SLASH_COMMENT}|${REGEX_LITERAL})|(${QUOTED}|\`(?:[^\`\\\\]|\\\\[\\s\\S])*\`?)|${REST}`,
  go: `(${SLASH_COMMENT})|(${QUOTED}|\`[^\`]*\`?)|${REST}`,
};

export function tokenize(text: string, language: Language): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  let previousEnd = 0;
  for (const { 0: whole, 1: skipped, 2: quoted, 3: word, index } of text.matchAll(new RegExp(LEXERS[language], 'gu'))) {
    if (skipped !== undefined) continue;
    const gap = text.slice(previousEnd, index);
    const startsLine = tokens.length === 0 || gap.includes('\n');
    previousEnd = index + whole.length;
    const token: Token = { kind: word ? 'word' : 'mark', text: whole, offset: index, startsLine };
    if (startsLine && open.length === 0) token.indent = gap.length - gap.lastIndexOf('\n') - 1;
    if (quoted !== undefined) {
      token.kind = /^(?:r?f.*\{|`.*\$\{)/is.test(quoted) ? 'other' : 'string';
      token.text = quoted.replace(/^[a-z]*("""|'''|["'`])([\s\S]*)\1$/i, '$2');
    } else if ('([{'.includes(whole)) open.push(token);
    else if (')]}'.includes(whole)) {
      const opener = open.pop();
      if (opener) opener.close = tokens.length;
    }
    tokens.push(token);
  }
  return tokens;
}

/** Removes the strings and comments from Python source, so that a pattern can match only code. */
export function barePython(text: string): string {
  return text.replace(new RegExp(`${PYTHON_COMMENT}|${PYTHON_STRING}`, 'g'), '');
}

/** Says whether the token is that word or mark, and not a string that spells it. */
export function is(token: Token | undefined, ...texts: string[]): boolean {
  return token !== undefined && (token.kind === 'word' || token.kind === 'mark') && texts.includes(token.text);
}

/** Lists the comma-separated items inside the bracket at `open`. */
export function itemsInside(tokens: Token[], open: number): Range[] {
  const end = tokens[open]?.close ?? open;
  const items: Range[] = [];
  let start = open + 1;
  for (let at = start; at <= end; at = (tokens[at]?.close ?? at) + 1) {
    if (at < end && !is(tokens[at], ',')) continue;
    if (at > start) items.push({ start, end: at });
    start = at + 1;
  }
  return items;
}

/** Finds the expression that begins at `start` and runs to the end of its statement. */
export function expressionFrom(tokens: Token[], start: number): Range {
  let end = start;
  while (
    end < tokens.length &&
    !is(tokens[end], ';', ',', ')', ']', '}') &&
    (end === start || !tokens[end]?.startsLine)
  ) {
    end = (tokens[end]?.close ?? end) + 1;
  }
  return { start, end };
}
