/** Translations by English template. `{0}`, `{1}` and so on stand for values, and `null` marks text that is no message. */
export type Catalogue = Record<string, string | null>;

interface Template {
  /** These are the words before, between and after the values. */
  parts: string[];
  translation: string;
}

const VALUE = /\{(\d+)\}/g;

/** Messages are put together at these joints, each with its Chinese form. */
const JOINTS = Object.entries({ '. ': '。', '; ': '；', ': ': '：', '" ': '" ', ' or ': '或', ', ': '，' });

/** No template has more of one joint, and looking further would make a long list slow. */
const MOST_PIECES = 5;

/** A longer line is a dump and no message. */
const LONGEST_LINE = 1500;

/** A template with fewer words of its own would also fit sentences that it has nothing to do with. */
const FEWEST_TELLING_WORDS = 3;

const withoutStop = (text: string): string => text.replace(/[.。]$/, '');

function valuesIn(text: string, [first = '', ...rest]: string[]): string[] | undefined {
  if (!text.startsWith(first)) return undefined;
  const values: string[] = [];
  let at = first.length;
  for (const [index, part] of rest.entries()) {
    const found = index < rest.length - 1 ? text.indexOf(part, at) : text.length - part.length;
    if (found < at || !text.startsWith(part, found)) return undefined;
    values.push(text.slice(at, found));
    at = found + part.length;
  }
  return at === text.length ? values : undefined;
}

/**
 * Gives a function that translates finished English text by finding the templates that it was made from. Values are
 * translated in turn unless they are in quotes, and whatever fits no template stays as it is.
 */
export function createTranslator(catalogue: Catalogue): (text: string) => string {
  const templates = Object.entries(catalogue)
    .flatMap(([english, translation]): Template[] =>
      translation === null ? [] : [{ parts: withoutStop(english).split(/\{\d+\}/), translation }],
    )
    .sort((a, b) => b.parts.join('').length - a.parts.join('').length);
  const known = new Map<string, string>();

  function fill({ parts, translation }: Template, values: string[]): string | undefined {
    const isQuoted = (index: number): boolean => /["“]$/.test(parts[index] ?? '');
    if (values.some((value, index) => isQuoted(index) && value.includes('" '))) return undefined;
    const translated = values.map((value, index) => (isQuoted(index) ? value : translate(value)));
    const telling = (parts.join(' ').match(/[a-z]+/gi)?.length ?? 0) >= FEWEST_TELLING_WORDS;
    if (!telling && translated.some((value) => /[a-z] [a-z]/.test(value))) return undefined;
    return translation.replace(VALUE, (_, index: string) => withoutStop(translated[Number(index)] ?? ''));
  }

  /** A message that is quoted in another has often lost its full stop. */
  function whole(text: string): string | undefined {
    const bare = withoutStop(text);
    for (const template of templates) {
      const values = valuesIn(bare, template.parts) ?? valuesIn(text, template.parts);
      const filled = values && fill(template, values);
      if (filled) return bare === text ? withoutStop(filled) : filled.replace(/(?<![。？])$/, '。');
    }
    return undefined;
  }

  function inParts(text: string): string {
    for (const [joint, chinese] of JOINTS) {
      const pieces = text.split(joint);
      if (pieces.length < 2) continue;
      for (let count = Math.min(pieces.length - 1, MOST_PIECES); count > 0; count--) {
        const head = whole(pieces.slice(0, count).join(joint));
        if (head) return head + chinese + translate(pieces.slice(count).join(joint));
      }
      const rest = pieces.slice(1).join(joint);
      if (translate(rest) !== rest) return pieces[0] + joint + translate(rest);
    }
    // A name may be put before what is said of it, as in "git exited with code 1".
    const [, name, said] = /^(\S+) ([a-z]+ \S+ .+)$/.exec(text) ?? [];
    const translated = said && whole(said);
    return translated ? `${name} ${translated}` : text;
  }

  function translate(text: string): string {
    if (!text.includes(' ') || text.length > LONGEST_LINE) return text;
    const indent = text.search(/\S/);
    if (indent > 0) return text.slice(0, indent) + translate(text.slice(indent));
    const translated = known.get(text) ?? whole(text) ?? inParts(text);
    known.set(text, translated);
    return translated;
  }

  return (text) => {
    if (known.size > 10_000) known.clear();
    return text.split('\n').map(translate).join('\n');
  };
}
