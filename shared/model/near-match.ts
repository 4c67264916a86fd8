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

/**
 * Says whether two names differ only in case and separators, by one letter, or by two neighbours that changed places.
 * The members of a series are near each other on purpose: `track_1` and `track_2`, `top_k` and `top_p`, `uid` and `sid`.
 */
export function isSlipFor(word: string, meant: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
  const [a, b] = [plain(word), plain(meant)];
  if (a === b) return true;
  if (Math.abs(a.length - b.length) > 1 || a.replace(/\d+/g, '') === b.replace(/\d+/g, '')) return false;
  if (b.length < 5 && (a[0] !== b[0] || !/^[a-z]{3,}$/.test(meant))) return false;
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return distance(a, b) === 1 || `${a.slice(0, at)}${a[at + 1]}${a[at]}${a.slice(at + 2)}` === b;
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
