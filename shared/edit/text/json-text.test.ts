import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDocument } from '../../model/json-text/document';
import { applyTextEdits } from '../apply';
import { editsBetween } from '../edits-between';
import { appendAt, removeAt, setAt, updateAt } from './json-text';

test.each([
  ['tabs and CRLF', '{\r\n\t"a": 1.0\r\n}', '{\r\n\t"a": 1.0,\r\n\t"b": {\r\n\t\t"c": 2.50\r\n\t}\r\n}'],
  ['four spaces', '{\n    "a": 1\n}\n', '{\n    "a": 1,\n    "b": {\n        "c": 2.50\n    }\n}\n'],
  ['one line', '{"a": 1}', '{"a": 1, "b": {"c": 2.50}}'],
  ['no spaces', '{"a":1}', '{"a":1,"b":{"c":2.50}}'],
  ['a comment', '{\n  "a": 1 // one\n}', '{\n  "a": 1, // one\n  "b": {\n    "c": 2.50\n  }\n}'],
  ['an empty object', '{\n  "b": {}\n}', '{\n  "b": {\n    "c": 2.50\n  }\n}'],
  ['no text at all', '', '{\n  "b": {\n    "c": 2.50\n  }\n}\n'],
])('a new key follows a file written with %s', (_, before, after) => {
  expect(setAt(before, ['b', 'c'], '2.50')).toBe(after);
});

test('a new item stays on one line where its neighbours do', () => {
  expect(appendAt('{\n  "a": ["x"]\n}', ['a'], ['"y"'])).toBe('{\n  "a": ["x", "y"]\n}');
  expect(appendAt('[\n  {"a": 1}\n]', [], ['{"a":2}'])).toBe('[\n  {"a": 1},\n  {"a": 2}\n]');
});

test('removing a key that is written twice removes both', () => {
  expect(removeAt('{"a": 1, "b": 2, "a": 3}', [['a']])).toBe('{"b": 2}');
});

test('an update touches only what differs', () => {
  const before = '{"big": 18446744073709551615,   "f": 1.0, "s": "\\u4f60", "n": 1}';
  const throughJavaScript = JSON.stringify({ ...JSON.parse(before), n: 2 });
  expect(updateAt(before, [], throughJavaScript, 'value')).toBe(before.replace('"n": 1', '"n": 2'));
  expect(updateAt('{"f": 1.0}', ['f'], '1')).toBe('{"f": 1}');
});

test('a value cannot be set through one of another kind', () => {
  expect(() => setAt('{"a": 1}', ['a', 'b'], '1')).toThrow('"a" is not an object');
  expect(() => setAt('{"a": []}', ['a', 3], '1')).toThrow('"a" has 0 items');
});

test('removing and adding items keeps every comment, wherever it is', () => {
  const gap = fc.constantFrom('', ' ', '\n  ', '\r\n', ' /* a, b */ ', ' // c, d\n');
  const item = fc.record({ before: gap, after: gap, goes: fc.boolean() });
  const comments = (text: string) => text.match(/\/\*.*?\*\/|\/\/.*/g) ?? [];
  fc.assert(
    fc.property(fc.array(item, { minLength: 1, maxLength: 5 }), fc.boolean(), (items, trailingComma) => {
      const text = `[${items.map(({ before, after }, i) => before + i + after).join(',')}${trailingComma ? ',' : ''}]`;
      const indexes = [...items.keys()];
      const removed = removeAt(
        text,
        indexes.filter((i) => items[i]!.goes).map((i) => [i]),
      );
      expect(parseDocument(removed).value).toEqual(indexes.filter((i) => !items[i]!.goes));
      if (items.filter(({ goes }) => goes).length === 1) expect(comments(removed)).toEqual(comments(text));
      const added = appendAt(removed, [], ['9']);
      expect(parseDocument(added).value).toEqual([...indexes.filter((i) => !items[i]!.goes), 9]);
      expect(comments(added)).toEqual(comments(removed));
    }),
    { seed: 3, numRuns: 1000 },
  );
});

test('the edits between two texts turn one into the other without splitting a CRLF or a character', () => {
  const text = fc.array(fc.constantFrom('a', 'b', '\r\n', '\n', '😀', '😁')).map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, (before, after) => {
      const edits = editsBetween(before, after);
      expect(applyTextEdits(before, edits)).toBe(after);
      for (const end of edits.flatMap(({ offset, length }) => [offset, offset + length])) {
        expect(before.slice(0, end)).not.toMatch(/[\r\ud83d]$/);
      }
    }),
    { seed: 3, numRuns: 1000 },
  );
});

test('changes that are far apart in a long text each get a small edit', () => {
  const lines = Array.from({ length: 3000 }, (_, index) => `  "key_${index}": "😀",\r\n`);
  const before = lines.join('');
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(2999), { maxLength: 8 }), (changed) => {
      const after = lines.map((line, index) => (changed.includes(index) ? ['', `${line}new\r\n`][index % 2] : line));
      const edits = editsBetween(before, after.join(''));
      expect(applyTextEdits(before, edits)).toBe(after.join(''));
      expect(edits.reduce((sum, { length, text }) => sum + length + text.length, 0)).toBeLessThan(400);
    }),
    { seed: 3, numRuns: 50 },
  );
});
