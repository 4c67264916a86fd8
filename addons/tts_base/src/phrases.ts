const LONGEST_PHRASE = 160;

/** Cuts text into pieces short enough that the first audio comes soon, and a flush is never kept waiting. */
export function splitPhrases(text: string): string[] {
  const phrases: string[] = [];
  for (let rest of text.split(/(?<=[.!?])\s+|(?<=[。\uFF01\uFF1F])|\n/)) {
    while (rest.length > LONGEST_PHRASE) {
      const head = rest.slice(0, LONGEST_PHRASE);
      const cut = head.lastIndexOf(', ') + 1 || head.lastIndexOf(' ') + 1 || LONGEST_PHRASE;
      phrases.push(rest.slice(0, cut));
      rest = rest.slice(cut);
    }
    phrases.push(rest);
  }
  return phrases.map((phrase) => phrase.trim()).filter(Boolean);
}
