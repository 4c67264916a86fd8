import { UserError } from '../../shared/model/errors';
import { getOwn } from '../../shared/model/json';
import { isSecretKey } from '../../shared/model/secrets';
import type { Variables } from '../../shared/model/variables';

/**
 * The groups are all that leads up to the value, the name, and the value as it is written. In a value without quotes,
 * only a `#` after a space starts a comment.
 */
const ASSIGNMENT =
  /^([ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*[=:][ \t]*)('(?:\\'|[^'])*?(?<!\\)'|"(?:\\[\s\S]|[^"\\])*"|(?:[^ \t\r\n#]|(?<![ \t])#|[ \t]+(?=[^ \t\r\n#]))*)/gm;

/** The groups are an escaped character, a name in braces with its operator and default, and a bare name. */
const SPECIAL = /\\([\s\S])|\$\$|\$\{(\w+)(?:(:?-)((?:[^{}]|\{[^{}]*\})*))?\}|\$([A-Za-z_]\w*)/g;

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\', $: '$' };

/** A few lines that each repeat the one before would otherwise fill the memory. */
const MOST_EXPANDED = 10_000_000;

function expand(text: string, quoted: boolean, lookUp: (name: string) => string | undefined): string {
  return text.replace(
    SPECIAL,
    (written, escaped?: string, braced?: string, operator?: string, fallback = '', bare?: string) => {
      if (escaped) return (quoted || escaped === '$' ? getOwn(ESCAPES, escaped) : undefined) ?? written;
      // Task leaves a name in lower case alone, as in a password.
      if (bare) return lookUp(bare) ?? (/^[a-z]/.test(bare) ? written : '');
      if (!braced) return written;
      const value = lookUp(braced);
      return value === undefined || (value === '' && operator === ':-') ? expand(fallback, quoted, lookUp) : value;
    },
  );
}

function commentAt(text: string, at: number): string {
  const comment = /#.*?(?=[ \t]+#|[ \t]*$)/my;
  comment.lastIndex = at;
  return comment.exec(text)?.[0] ?? '';
}

/**
 * Reads a `.env` file as godotenv does for Task and TEN's agent server, and as Compose does. npm's dotenv and Node.js's
 * own parser cut `abc#123` short and forget which values had single quotes, so neither can do it.
 */
export function parseEnv(text: string, environment: Variables = {}): Record<string, string> {
  const values = new Map<string, string>();
  let expanded = 0;
  const lookUp = (name: string): string | undefined => {
    const value = values.get(name) ?? getOwn(environment, name);
    expanded += value?.length ?? 0;
    if (expanded > MOST_EXPANDED)
      throw new UserError(`The .env file grows past 10 MB as ${name} is filled in. Repeat it less often.`);
    return value;
  };
  for (const match of text.replaceAll('\r\n', '\n').matchAll(ASSIGNMENT)) {
    const [whole, , name = ''] = match;
    // They all take a comment for the value when there is no other. That is never a key, so a key stays blank.
    const written = match[3] || (isSecretKey(name) ? '' : commentAt(match.input, match.index + whole.length));
    const [, quote, inner = written] = /^(["'])([\s\S]*)\1$/.exec(written) ?? [];
    values.set(name, quote === "'" ? inner : expand(inner, quote === '"', lookUp));
  }
  return Object.fromEntries(values);
}

/** Start scripts often `source` the file, so the spelling must suit a shell too. Some values have no such spelling. */
export function spellValue(value: string): string | undefined {
  if (/^[\w.,:/@%+=-]*$/.test(value)) return value;
  if (!/'|\\$|\r\n/.test(value)) return `'${value}'`;
  return /[$`\\"\r]/.test(value) ? undefined : `"${value}"`;
}

/** Changes the last assignment to the name, or adds one, and leaves all other text as it is. */
export function withAssignment(text: string, name: string, spelling: string): string {
  const last = [...text.matchAll(ASSIGNMENT)].findLast((match) => match[2] === name);
  if (last) {
    const rest = text.slice(last.index + last[0].length);
    const lead = last[3] ? last[1] : last[1]?.trimEnd();
    return `${text.slice(0, last.index)}${lead}${spelling}${rest.startsWith('#') ? ' ' : ''}${rest}`;
  }
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  const prefix = /^export /m.test(text) ? 'export ' : '';
  return `${text}${text === '' || text.endsWith('\n') ? '' : eol}${prefix}${name}=${spelling}${eol}`;
}
