import { distance } from 'fastest-levenshtein';

/** The candidate that `word` is most likely a slip for. Longer words are allowed a second wrong letter. */
export function nearMatch(word: string, candidates: Iterable<string>): string | undefined {
  let allowed = word.length < 3 ? 0 : word.length < 5 ? 1 : 2;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const steps = distance(word.toLowerCase(), candidate.toLowerCase());
    if (steps > allowed) continue;
    best = candidate;
    allowed = steps - 1;
  }
  return best;
}

const SEARCHES = 50;

/**
 * Works as `nearMatch` does, but gives up after some searches, so that a graph full of faults still checks in linear
 * time.
 */
export function createSuggester(candidates: () => Iterable<string>): (word: string) => string | undefined {
  const found = new Map<string, string | undefined>();
  return (word) => {
    if (!found.has(word) && found.size < SEARCHES) found.set(word, nearMatch(word, candidates()));
    return found.get(word);
  };
}
