/** Each character of these scripts is a syllable. */
const SYLLABIC = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Ethiopic}]/gu;
/** A voice may leave out markup, links and stage directions. */
const UNSPOKEN = /```[\s\S]*?```|<[^<>]*>|\[[^[\]]*\]|https?:\/\/\S+/g;
const LETTERS_PER_SYLLABLE = 3.2;

/** Estimates how many syllables a text has when it is spoken, in any language. */
export function syllablesIn(text: string): number {
  const spoken = text.replace(UNSPOKEN, ' ');
  const count = (pattern: RegExp): number => spoken.match(pattern)?.length ?? 0;
  const syllabic = count(SYLLABIC);
  return syllabic + Math.max(0, count(/\p{L}/gu) - syllabic) / LETTERS_PER_SYLLABLE + count(/\p{N}/gu) * 1.5;
}
