import { expect, test } from 'vitest';
import { parseEnv, withAssignment } from './env-text';

const read = (written) => parseEnv(`HOST=acme\nBLANK=\nVALUE=${written}\nLATER=1\n`, { OUTER: 'out' }).VALUE;

// These are the results of both godotenv 1.5.1 and compose-go 2.9.1.
test.each([
  ['abc#123', 'abc#123'],
  ['#abc', '#abc'],
  [' # later', '# later'],
  ['abc #123', 'abc'],
  ['  two words  ', 'two words'],
  ['"a # b" # c', 'a # b'],
  ['https://${HOST}/v1', 'https://acme/v1'],
  ['$HOST.example', 'acme.example'],
  ['"${HOST} inc"', 'acme inc'],
  ["'${HOST}'", '${HOST}'],
  ['"\\${HOST}"', '${HOST}'],
  ['a${NOWHERE}b', 'ab'],
  ['${LATER}', ''],
  ['"a\\nb"', 'a\nb'],
  ['"say \\"hi\\" now"', 'say "hi" now'],
  ['"a\\\\b"', 'a\\b'],
  ['"two\nlines"', 'two\nlines'],
  ['C:\\new', 'C:\\new'],
  ["it's", "it's"],
  ['`a`', '`a`'],
  ['{"a": "b"}', '{"a": "b"}'],
  ['5$', '5$'],
])('%j is read as %j', (written, value) => expect(read(written)).toBe(value));

test.each([
  ['${OUTER}', 'out'],
  ['${NOWHERE:-${HOST}}', 'acme'],
  ['${BLANK:-x}${BLANK-y}', 'x'],
  ['pa$word', 'pa$word'],
  ['pa$$word', 'pa$$word'],
  ['$1a', '$1a'],
])('where the two differ, %j is read as %j', (written, value) => expect(read(written)).toBe(value));

test('a comment is not taken for a key', () => {
  expect(parseEnv('ACME_API_KEY= # paste it here')).toEqual({ ACME_API_KEY: '' });
});

test('a new value replaces all of one that has a # in it', () => {
  expect(withAssignment('KEY=abc#123 # ours\n', 'KEY', 'new')).toBe('KEY=new # ours\n');
});

test('values that double with each line are refused', () => {
  expect(() => parseEnv(`A=x\n${'A=$A$A\n'.repeat(60)}`)).toThrow('past 10 MB');
});
