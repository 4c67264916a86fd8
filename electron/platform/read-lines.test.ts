import { once } from 'node:events';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { LONGEST_LINE, readLines } from './read-lines';

async function linesOf(chunks: Buffer[]) {
  const lines: string[] = [];
  const stream = Readable.from(chunks, { objectMode: false });
  readLines(stream, (line) => lines.push(line));
  await once(stream, 'close');
  return lines;
}

test('lines are the same wherever the chunks end', async () => {
  const bytes = Buffer.from('你好\r\n\nprogress\rdone\nlast');
  for (let cut = 1; cut < bytes.length; cut++) {
    expect(await linesOf([bytes.subarray(0, cut), bytes.subarray(cut)])).toEqual([
      '你好',
      '',
      'progress',
      'done',
      'last',
    ]);
  }
});

test('a line longer than any string can be is cut, and the next one is whole', async () => {
  const lines = await linesOf([...Array(600).fill(Buffer.alloc(1 << 20, '.')), Buffer.from('\nnext\n')]);
  expect(lines).toEqual([`${'.'.repeat(LONGEST_LINE)}… (the rest of this line is left out)`, 'next']);
});
