/** A Western full stop ends a sentence only before a space, which keeps "3.5" whole. */
const SENTENCE_END = /(?<=[.!?]["')]?)(?=\s)|(?<=[。\uFF01\uFF1F\n])(?=.)/s;

/** Splits off the finished sentences. `rest` is what has to wait for more text. */
export function takeSentences(text: string): { sentences: string[]; rest: string } {
  const pieces = text.split(SENTENCE_END);
  const rest = pieces.pop() ?? '';
  return { sentences: pieces.filter((piece) => piece.trim()), rest };
}
