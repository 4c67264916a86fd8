const isPrintable = (byte: number): boolean => (byte > 32 && byte < 127) || (byte > 160 && byte !== 173);
const BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const UNPRINTABLE = BYTES.filter((byte) => !isPrintable(byte));
/** `vocab.json` writes each byte as one character, and moves those that cannot be printed to U+0100 and up. */
const LETTERS = BYTES.map((byte) => String.fromCharCode(isPrintable(byte) ? byte : 256 + UNPRINTABLE.indexOf(byte)));

/** Turns Whisper's tokens into text and back. */
export class Vocabulary {
  private readonly pieces: string[] = [];

  constructor(private readonly tokens: Record<string, number>) {
    for (const [piece, token] of Object.entries(tokens)) this.pieces[token] = piece;
  }

  decode(tokens: number[]): string {
    const letters = tokens.flatMap((token) => [...(this.pieces[token] ?? '')]);
    const text = Buffer.from(letters.map((letter) => LETTERS.indexOf(letter))).toString();
    return text.replaceAll('\uFFFD', '').trim();
  }

  /** Takes the longest piece each time, which is near enough to the trained merges for a prompt. */
  encode(text: string): number[] {
    const tokens: number[] = [];
    let rest = Array.from(Buffer.from(text), (byte) => LETTERS[byte]).join('');
    while (rest) {
      let length = rest.length;
      while (length > 1 && !Object.hasOwn(this.tokens, rest.slice(0, length))) length--;
      tokens.push(this.tokens[rest.slice(0, length)] ?? 0);
      rest = rest.slice(length);
    }
    return tokens;
  }
}
