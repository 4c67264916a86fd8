import type { Readable } from 'node:stream';

export const LONGEST_LINE = 256 * 1024;

export function cutLine(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}… (the rest of this line is left out)` : line;
}

/** Splits a program's output into lines. Unlike `readline`, it holds only the start of a line that never ends. */
export function readLines(stream: Readable, onLine: (line: string) => void): void {
  let line = '';
  let afterReturn = false;
  const wasCut = (): boolean => line.length > LONGEST_LINE;

  function extend(text: string): void {
    if (wasCut()) return;
    line += text;
    if (wasCut()) onLine(cutLine(line));
  }

  function finish(): void {
    if (!wasCut()) onLine(line);
    line = '';
  }

  stream.setEncoding('utf8');
  stream.on('data', (chunk: string) => {
    const pieces = (afterReturn ? chunk.replace(/^\n/, '') : chunk).split(/\r\n|\r|\n/);
    afterReturn = chunk.endsWith('\r');
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) finish();
      extend(piece);
    }
  });
  stream.on('end', () => line && finish());
}
