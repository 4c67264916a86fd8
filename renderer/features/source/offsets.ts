/**
 * The editor gives all lines one kind of line end, while a file may mix them. So the two never exchange offsets,
 * only lines and columns, which count from 1.
 */
export function offsetAt(text: string, line: number, column: number): number {
  const lineEnd = /\r\n?|\n/g;
  for (let passed = 1; passed < line; passed++) if (!lineEnd.test(text)) return text.length;
  return Math.min(lineEnd.lastIndex + column - 1, text.length);
}
