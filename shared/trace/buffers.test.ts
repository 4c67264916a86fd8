import { expect, test } from 'vitest';
import { describeBuffer, withBuffers } from './buffers';

const utf8 = (text: string) => new TextEncoder().encode(text);

test('a buffer is shown as text where it is text, and by its size where it is not', () => {
  expect(describeBuffer(utf8('你好\nthere'))).toBe('你好\nthere');
  expect(describeBuffer(new Uint8Array([0, 1, 2]))).toBe('<3 bytes: 00 01 02>');
  expect(describeBuffer(new Uint8Array(100).fill(0xff))).toBe('<100 bytes: ff ff ff ff ff ff ff ff …>');
  expect(describeBuffer(utf8('好'.repeat(30_000)))).toMatch(/^好{21845}… <90000 bytes>$/);
});

test('buffers take their places in a copy of the payload', () => {
  const property = { data: null, parts: [{ raw: null }], nothing: null };
  const buffers = new Map([
    ['data', utf8('a')],
    ['parts[0].raw', utf8('b')],
  ]);
  expect(withBuffers(property, buffers)).toEqual({ data: 'a', parts: [{ raw: 'b' }], nothing: null });
  expect(property.data).toBeNull();
});
