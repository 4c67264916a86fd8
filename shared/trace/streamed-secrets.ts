import { maskSpans } from '../model/secret-text';
import type { SecretValues } from './secret-values';

const MOST_STREAMS = 1000;

/** A key's first few characters say nothing yet, and a start that spells a word is more likely to be that word. */
function givesAway(start: string): boolean {
  return start.length >= (/^[A-Za-z][a-z]*[ _-]?$/.test(start) ? 10 : 6);
}

/**
 * Masks known secrets that arrive in pieces, as from an LLM. No piece is held back, so the pieces before the one
 * that gives a secret away have already been shown.
 */
export class StreamedSecrets {
  /** This holds the end of each stream's text so far, for as long as that is the start of a secret. */
  private readonly unfinished = new Map<string, string>();

  constructor(private readonly secrets: SecretValues) {}

  mask(stream: string, piece: string): string {
    const earlier = this.unfinished.get(stream) ?? '';
    const text = earlier + piece;
    const spans = this.secrets.spansIn(text);
    const start = this.secrets.startAtEndOf(text);
    if (givesAway(start)) spans.push([text.length - start.length, text.length]);

    this.unfinished.delete(stream);
    if (start) this.unfinished.set(stream, start);
    const [oldest] = this.unfinished.keys();
    if (oldest !== undefined && this.unfinished.size > MOST_STREAMS) this.unfinished.delete(oldest);

    return maskSpans(
      piece,
      spans
        .filter(([, end]) => end > earlier.length)
        .map(([from, end]) => [Math.max(0, from - earlier.length), end - earlier.length]),
    );
  }
}
