import type { WordErrors, WordPair } from './word-errors';

export interface HeardLine extends WordErrors {
  heard: string;
}

/** What the offline recogniser made of a voice. It mishears good voices too, so none of this decides a verdict. */
export interface Hearing {
  /** There is one for each line of the script, or none at all. */
  lines: HeardLine[];
  whyNot?: string;
  needsRecogniser?: boolean;
}

/** Gives the errors of all lines over all their words. A line of Chinese counts its characters. */
export function wordErrorRate({ lines }: Hearing): number | undefined {
  const length = lines.reduce((sum, line) => sum + line.length, 0);
  return length > 0 ? lines.reduce((sum, line) => sum + line.errors, 0) / length : undefined;
}

/** Gives each stretch that differs, as in `ran far → run`. A dash stands for nothing. */
export function differencesIn({ pairs, unit }: WordErrors): string[] {
  const stretches: WordPair[][] = [[]];
  for (const pair of pairs) {
    if (pair.sent === pair.heard) stretches.push([]);
    else stretches.at(-1)?.push(pair);
  }
  const side = (stretch: WordPair[], key: keyof WordPair): string => {
    const text = stretch.flatMap((pair) => pair[key] ?? []).join(' ') || '–';
    // Only the Latin words in a line of characters keep their spaces.
    return unit === 'word' ? text : text.replace(/(?<![a-z]) | (?![a-z])/g, '');
  };
  return stretches.filter(({ length }) => length > 0).map((each) => `${side(each, 'sent')} → ${side(each, 'heard')}`);
}
