import { UserError } from '../model/errors';
import { encodingOf } from '../recording/encoding';

/** The rest of a longer line is skipped. Such a line holds audio or a picture. */
export const LONGEST_LINE = 64 * 1024;
/** A short string that is cut from a long one keeps all of it in memory, so the pieces are small. */
const PIECE_BYTES = 64 * 1024;

function isGzip([first, second]: Uint8Array): boolean {
  return first === 0x1f && second === 0x8b;
}

async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** A rotated log is usually packed with gzip. */
async function* unpacked(name: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  let next = await source.next();
  const packed = !next.done && isGzip(next.value);
  const stream = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller) {
      if (next.done) return controller.close();
      controller.enqueue(next.value as Uint8Array<ArrayBuffer>);
      next = await source.next();
    },
  });
  try {
    yield* chunksOf(packed ? stream.pipeThrough(new DecompressionStream('gzip')) : stream);
  } catch (error) {
    if (!packed || error instanceof UserError) throw error;
    throw new UserError(`${name} is a gzip file that is damaged or cut off. Unpack what can be, and open that.`);
  }
}

/** Splitting at a string is several times as fast as at a pattern. */
function splitLines(text: string, lineEnd: RegExp): string[] {
  return text.split(text.includes('\r') ? lineEnd : '\n');
}

/** Yields a file's lines, a batch at a time. Bytes that are no text do not stop it. */
export async function* linesOf(name: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  /** Old Mac tools end lines with a carriage return alone, which elsewhere only redraws a line. */
  let lineEnd = /\r*\n/;
  for await (const chunk of unpacked(name, chunks)) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      const first = !decoder;
      decoder ??= new TextDecoder(encodingOf(chunk));
      const text = decoder.decode(chunk.subarray(at, at + PIECE_BYTES), { stream: true });
      if (first && !text.includes('\n')) lineEnd = /\r\n?|\n/;
      const lines = splitLines(rest + text, lineEnd);
      rest = (lines.pop() ?? '').slice(0, LONGEST_LINE);
      yield lines;
    }
  }
  if (rest) yield [rest];
}
