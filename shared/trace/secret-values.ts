import { maskSpans, type TextSpan } from '../model/secret-text';

/** A shorter value is too likely to be an ordinary word, so it is hidden only where its key names it. */
const SHORTEST_SECRET = 6;
/** This much of a long key's start or end gives it away when a log or a chunked message has cut it. */
const ANCHOR = 12;
const LONG_TOKEN = /^[\w+/=.%-]{20,}$/;

/**
 * Gives what stays of `secret` in the base64 of any longer text. There are three, as it may start at any byte of a
 * group.
 */
function base64Forms(secret: string): string[] {
  const binary = Array.from(new TextEncoder().encode(secret), (byte) => String.fromCharCode(byte)).join('');
  const inner = [0, 1, 2].map((lead) =>
    btoa('\0'.repeat(lead) + binary).slice(Math.ceil((lead * 4) / 3), Math.floor(((lead + binary.length) * 4) / 3)),
  );
  return [btoa(binary), ...inner].flatMap((form) => [
    form,
    form.replaceAll('+', '-').replaceAll('/', '_'),
    encodeURIComponent(form),
  ]);
}

function urlForms(secret: string): string[] {
  const query = new URLSearchParams({ s: secret }).toString().slice(2);
  const strict = query.replaceAll('*', '%2A').replaceAll('%7E', '~');
  const component = query.replace(/%(21|27|28|29|7E)/g, decodeURIComponent);
  return [query, strict, component]
    .flatMap((form) => [form, form.replaceAll('+', '%20')])
    .flatMap((form) => [form, form.replaceAll('%2F', '/')])
    .flatMap((form) => [form, form.replace(/%[0-9A-F]{2}/g, (code) => code.toLowerCase())]);
}

function formsOf(secret: string): string[] {
  return [secret, JSON.stringify(secret).slice(1, -1), ...urlForms(secret), ...base64Forms(secret)];
}

/**
 * Finds the stretch of `text` that agrees with `form`, around an anchor that is at `at` in one and `offset` in the
 * other.
 */
function widen(text: string, at: number, form: string, offset: number): TextSpan {
  const shift = at - offset;
  let start = offset;
  let end = offset;
  while (start > 0 && text[shift + start - 1] === form[start - 1]) start--;
  while (end < form.length && text[shift + end] === form[end]) end++;
  return [shift + start, shift + end];
}

/** Finds known secrets in text, however they are spelt. */
export class SecretValues {
  private readonly known = new Set<string>();
  private readonly anchors: { anchor: string; form: string; offset: number }[] = [];
  private readonly byFirstCharacter = new Map<string, string[]>();
  private longest = 0;
  private anyAnchor?: RegExp;

  add(value: string): void {
    const secret = value.trim().replace(/^(Bearer|Basic|Token) +/i, '');
    if (secret.length < SHORTEST_SECRET || this.known.has(secret)) return;
    this.known.add(secret);
    this.longest = Math.max(this.longest, secret.length);
    const alike = this.byFirstCharacter.get(secret.charAt(0)) ?? [];
    alike.push(secret);
    this.byFirstCharacter.set(secret.charAt(0), alike);
    for (const form of new Set(formsOf(secret))) {
      if (LONG_TOKEN.test(secret) && form.length > ANCHOR) {
        for (const offset of [0, form.length - ANCHOR]) {
          this.anchors.push({ anchor: form.slice(offset, offset + ANCHOR), form, offset });
        }
      } else {
        this.anchors.push({ anchor: form, form, offset: 0 });
      }
    }
    this.anyAnchor = undefined;
    // A private key that is printed reaches the log one line at a time.
    const lines = secret.split(/\r?\n|\\n/).map((line) => line.trim());
    if (lines.length > 1) for (const line of lines) if (LONG_TOKEN.test(line)) this.add(line);
  }

  has(value: string): boolean {
    return this.known.has(value);
  }

  replace(text: string, mask: string): string {
    return maskSpans(text, this.spansIn(text), mask);
  }

  /** Gives the longest end of the text that a secret starts with, short of the whole secret. */
  startAtEndOf(text: string): string {
    for (let at = Math.max(0, text.length - this.longest); at < text.length; at++) {
      const candidates = this.byFirstCharacter.get(text.charAt(at));
      const end = candidates ? text.slice(at) : '';
      if (candidates?.some((secret) => secret.length > end.length && secret.startsWith(end))) return end;
    }
    return '';
  }

  spansIn(text: string): TextSpan[] {
    if (this.anchors.length === 0 || text.length < SHORTEST_SECRET) return [];
    this.anyAnchor ??= new RegExp(
      this.anchors.map(({ anchor }) => anchor.slice(0, ANCHOR).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'),
    );
    if (!this.anyAnchor.test(text)) return [];

    const spans: TextSpan[] = [];
    for (const { anchor, form, offset } of this.anchors) {
      for (let at = text.indexOf(anchor); at >= 0; at = text.indexOf(anchor, at + anchor.length)) {
        spans.push(widen(text, at, form, offset));
      }
    }
    return spans;
  }
}
