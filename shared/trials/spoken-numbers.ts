const SMALL =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen';
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety';
const VALUES = new Map<string, number>([
  ...SMALL.split(' ').map((word, value) => [word, value] as const),
  ...TENS.split(' ').map((word, index) => [word, 20 + 10 * index] as const),
  ...Object.entries({ hundred: 100, thousand: 1e3, million: 1e6, billion: 1e9 }),
]);
const ODD_ORDINALS = new Map(
  Object.entries({ first: 1, second: 2, third: 3, fifth: 5, eighth: 8, ninth: 9, twelfth: 12 }),
);
const CURRENCIES: Record<string, string> = { $: 'dollars', '€': 'euros', '£': 'pounds' };
const SCALES: Record<string, string> = { c: 'celsius', f: 'fahrenheit' };
/** Whisper writes a time as "10.30am" or "at 10.30". */
const DOTTED_TIME = /\b(1?\d)\.(?=[0-5]\d ?[ap]\.?m\b|(?<=\bat \d+\.)[0-5]\d(?:[,.?!](?!\d)|$))/g;
const CHINESE_DIGITS = '零一二三四五六七八九';
const CHINESE_UNITS: Record<string, number> = { 十: 10, 百: 100, 千: 1e3, 万: 1e4, 亿: 1e8 };

/** Adds up a number as it is spoken. A unit multiplies the smaller parts that come before it. */
function withUnit(parts: number[], unit: number): number[] {
  const smaller = parts.filter((part) => part < unit);
  return [...parts.filter((part) => part >= unit), (sum(smaller) || 1) * unit];
}

function sum(parts: number[]): number {
  return parts.reduce((total, part) => total + part, 0);
}

function readWord(word: string): { value: number; ordinal: boolean } | undefined {
  const plain = VALUES.get(word);
  const value = plain ?? ODD_ORDINALS.get(word) ?? VALUES.get(word.replace(/ieth$/, 'y').replace(/th$/, ''));
  return value === undefined ? undefined : { value, ordinal: plain === undefined };
}

/** "Twenty" goes on with "four", but "twenty twenty" is two numbers. */
function goesOn(parts: number[], value: number): boolean {
  const last = parts.at(-1) ?? 0;
  return value > 0 && (last >= 100 || (last >= 20 && last % 10 === 0 && value < 10));
}

function englishToDigits(words: string[]): string[] {
  const result: string[] = [];
  let parts: number[] = [];
  const close = (): void => {
    if (parts.length > 0) result.push(String(sum(parts)));
    parts = [];
  };
  for (const [index, word] of words.entries()) {
    const next = readWord(words[index + 1] ?? '')?.value;
    const beforeUnit = next !== undefined && next >= 100;
    const number = beforeUnit && /^(a|\d+)$/.test(word) ? { value: Number(word) || 1, ordinal: false } : readWord(word);
    if (word === 'and' && next !== undefined && goesOn(parts, 99)) continue;
    if (!number) {
      close();
      result.push(word === 'oh' && next !== undefined ? '0' : word);
    } else if (number.value >= 100 && VALUES.has(word.replace(/th$/, ''))) parts = withUnit(parts, number.value);
    else {
      if (!goesOn(parts, number.value)) close();
      parts.push(number.value);
    }
    if (number?.ordinal) close();
  }
  close();
  return result;
}

function chineseToDigits(numeral: string): string {
  const characters = [...numeral.replaceAll('两', '二').replaceAll('〇', '零').replaceAll('幺', '一')];
  if (!characters.some((each) => CHINESE_UNITS[each]))
    return characters.map((each) => CHINESE_DIGITS.indexOf(each)).join('');
  let parts: number[] = [];
  for (const each of characters) {
    const unit = CHINESE_UNITS[each];
    parts = unit ? withUnit(parts, unit) : [...parts, CHINESE_DIGITS.indexOf(each)];
  }
  return String(sum(parts));
}

/** Writes out what is spoken of the signs around numbers. The text is in lower case. */
export function spellSigns(text: string, chinese: boolean): string {
  const plain = text
    .replace(DOTTED_TIME, '$1:')
    .replace(/(?<=\d),(?=\d{3}\b)/g, '')
    .replace(/(?<=\d):00(?!\d)/g, '');
  if (chinese) {
    return plain
      .replace(/([\d.]+)%/g, '百分之$1')
      .replace(/[¥￥]([\d.]+)/g, '$1元')
      .replace(/(?<=\d)[.:](?=\d)/g, '点')
      .replace(/[零〇幺一二两三四五六七八九十百千万亿]+/g, chineseToDigits);
  }
  return plain
    .replace(
      /([$€£])(\d+)(?:\.(\d\d)\b|(\.\d+)?( [mb]illion)?)/g,
      (_, sign, whole, cents, fraction = '', unit = '') =>
        `${whole}${fraction}${unit} ${CURRENCIES[sign]}${Number(cents) ? ` ${Number(cents)} cents` : ''}`,
    )
    .replace(/\b(dollar|euro|pound|cent)s?\b( and\b)?/g, '$1s')
    .replace(/(?<=\d)\.(?=\d)/g, ' point ')
    .replace(/\b([ap])\.m\b/g, '$1m')
    .replace(/(?<=\d)(st|nd|rd|th)\b/g, '')
    .replace(/(?<!\S)[-−](?=\d)/g, 'minus ')
    .replace(/°([cf]\b)?/g, (_, scale) => ` degrees ${SCALES[scale] ?? ''}`)
    .replace(/(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/g, ' ')
    .replaceAll('%', ' percent');
}

/** Writes English numbers in digits, and makes one unit of those in a row, since "twenty twenty-four" and "2024" sound alike. */
export function numbersInDigits(words: string[]): string[] {
  const text = englishToDigits(words).join(' ');
  return text.match(/\d+(?: \d+)*(?!\S)|\S+/g) ?? [];
}
