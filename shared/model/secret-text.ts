import { isSecretValue, type Secrecy, secrecyOf } from './secret-names';

export const SECRET_MASK = '••••••••';

export type TextSpan = [start: number, end: number];

/** Matches up to the value in `api_key='…'`, `"token": "…"`, `?key=…` and `Authorization: Bearer …`. A value may hold further pairs. */
const NAMED_VALUE =
  /(?<![\w-])([\w-]{2,64})(\\*["'])?[ \t]{0,4}([:=])[ \t]{0,4}(?:b?(\\*["']))?((?:Bearer|Basic|Token) )?(?=[^\s"'])/g;
const BARE_VALUE = /[^\s"'&,;)}\]\\]+/y;
/** Matches the next string of a list or an object. */
const ITEM = /(?:\s|\\[nrt])*[[{,](?:\s|\\[nrt])*(?:\\*["'][\w-]+\\*["']\s*:\s*)?b?(\\*["'])(.*?)\1/y;
/** Matches the first half of `{"name": "Authorization", "value": …}`. */
const PAIR_NAME = /(?:name|key|header)\\*["']?\s*[:=]\s*\\*["']([\w-]+)\\*["'],\s*\\*["']?$/i;
const AMONG_SETTINGS = /(?:params|headers)\\*["']?\s*[:=]\s*\{[^{}]*$|[?&]$/;
const NO_SECRET = /^(?:None|null|undefined|true|false)$|^\$\{env:|^\$?\{|^•/i;
const URL_PASSWORD = /(:\/\/[^\s/:@]{0,200}:)(?!\$\{)([^\s/@]{1,200})@/g;
const BEARER = /\b(Bearer )([\w.~+/=-]{16,})/g;
const VENDOR_KEY =
  /()(\bsk[-_][\w-]{20,}|\bAKIA[A-Z0-9]{16}\b|\bAIza[\w-]{30,}|\bgh[pousr]_\w{30,}|-----BEGIN [A-Z ]*PRIVATE KEY[\w\s\\+/=-]*)/g;

function secrecyAt(text: string, index: number, name: string): Secrecy | undefined {
  const before = (): string => text.slice(Math.max(0, index - 200), index);
  const secrecy = secrecyOf(/^value$/i.test(name) ? (PAIR_NAME.exec(before())?.[1] ?? '') : name);
  return secrecy === 'usual' && !AMONG_SETTINGS.test(before()) ? 'possible' : secrecy;
}

function itemSpans(text: string, start: number): TextSpan[] {
  const spans: TextSpan[] = [];
  ITEM.lastIndex = start;
  for (let item = ITEM.exec(text); item; item = ITEM.exec(text)) {
    const [, quoteMark = '', value = ''] = item;
    const end = ITEM.lastIndex - quoteMark.length;
    spans.push([end - value.length, end]);
  }
  return spans;
}

function valueSpans(text: string, start: number, quoteMark: string | undefined): TextSpan[] {
  if (!quoteMark && '[{'.includes(text.charAt(start))) return itemSpans(text, start);
  const closing = quoteMark ? text.indexOf(quoteMark, start) : -1;
  BARE_VALUE.lastIndex = start;
  return [[start, closing >= 0 ? closing : start + (BARE_VALUE.exec(text)?.[0].length ?? 0)]];
}

function* namedSecrets(text: string): Generator<TextSpan> {
  let done = 0;
  for (const match of text.matchAll(NAMED_VALUE)) {
    const [lead, name = '', nameQuote, sign, quoteMark, scheme] = match;
    const start = match.index + lead.length;
    const secrecy = start >= done ? secrecyAt(text, match.index, name) : undefined;
    if (!secrecy) continue;
    for (const span of valueSpans(text, start, quoteMark)) {
      const value = text.slice(...span);
      // "Invalid API key: please check" is prose, and `api_key=None` is the very thing that explains a failure.
      const mayBeProse = sign === ':' && !nameQuote && !quoteMark && !scheme && span[0] === start;
      if (NO_SECRET.test(value) || !isSecretValue(value, mayBeProse ? 'possible' : secrecy)) continue;
      done = span[1];
      yield span;
    }
  }
}

/** Finds what a text itself gives away as secret: by a name before it, or by the form that a vendor's keys have. */
export function secretSpans(text: string): TextSpan[] {
  const spans = /[:=]/.test(text) ? [...namedSecrets(text)] : [];
  for (const pattern of [URL_PASSWORD, BEARER, VENDOR_KEY]) {
    for (const { 1: lead = '', 2: secret = '', index } of text.matchAll(pattern)) {
      spans.push([index + lead.length, index + lead.length + secret.length]);
    }
  }
  return spans;
}

/** Spans may overlap, and come in any order. */
export function maskSpans(text: string, spans: TextSpan[], mask = SECRET_MASK): string {
  let result = '';
  let done = 0;
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    if (start >= done) result += text.slice(done, start) + mask;
    done = Math.max(done, end);
  }
  return result + text.slice(done);
}
