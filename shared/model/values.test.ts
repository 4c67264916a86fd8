import { expect, test } from 'vitest';
import { locate, parseDocument, textAt } from './json-text/document';
import { parsePlaceholder, resolvePlaceholders } from './placeholders';
import { isSecretKey, maskSecrets, SECRET_MASK } from './secrets';
import { mergeProperty } from './settings';

test('comments and trailing commas leave a document usable, and each is an error', () => {
  const { value, errors } = parseDocument('{ // [[[\n"a": [1,], "b": "//" /* x */, }');
  expect(value).toEqual({ a: [1], b: '//' });
  expect(errors.map(({ kind }) => kind)).toEqual(['comment', 'trailing-comma', 'comment', 'trailing-comma']);
});

test.each([
  ['', 'empty'],
  ['{"a": 1 "b": 2}', 'comma'],
  ['{"a": “x”}', 'straight double quotes'],
  ['{\n<<<<<<< HEAD\n}', 'merge conflict'],
  ['{"a": "C:\\data"}', 'backslash'],
])('the broken text %j has no value and one error about %s', (text, words) => {
  expect(parseDocument(text)).toMatchObject({
    value: undefined,
    errors: [{ kind: 'syntax', message: expect.stringContaining(words) }],
  });
});

test('200 levels open, and a million are refused without overflowing', () => {
  expect(parseDocument(`${'['.repeat(200)}${']'.repeat(200)}`).errors).toEqual([]);
  expect(parseDocument('['.repeat(1e6)).errors).toMatchObject([{ kind: 'limit', offset: 200 }]);
  expect(parseDocument('[}'.repeat(1e6)).errors).toMatchObject([{ kind: 'limit' }]);
});

test('the last of duplicate keys is found, with its spelling, line and column', () => {
  const document = parseDocument('{"名": 1,\r\n\t"名": 1.0}');
  expect(textAt(document, ['名'])).toBe('1.0');
  expect(locate(document, ['名'])).toMatchObject({ line: 2, column: 7 });
});

test.each([
  ['${env:A}', { variable: 'A' }],
  ['${env:A|}', { variable: 'A', fallback: '' }],
  ['${env:A|x|y\\\\z}', { variable: 'A', fallback: 'x|y\\z' }],
  ['key-${env:A}', undefined],
  ['${A}', undefined],
])('%s is the placeholder %j', (text, placeholder) => {
  expect(parsePlaceholder(text)).toEqual(placeholder);
});

test('an empty variable beats the default, and an unset one without a default is refused', () => {
  expect(resolvePlaceholders({ a: ['${env:A|x}', '${env:B|y}'] }, { A: '' })).toEqual({ a: ['', 'y'] });
  expect(resolvePlaceholders({ a: '${env:A|x}', b: '${B}', c: '${env:C}' }, {})).toEqual({
    a: 'x',
    b: '${B}',
    c: '${env:C}',
  });
  expect(() => resolvePlaceholders({ a: { b: '${env:toString}' } }, {})).toThrow('a.b needs the variable toString');
});

test('objects merge, and arrays are replaced whole', () => {
  expect(mergeProperty({ p: { a: 1, list: [1, 2] } }, { p: { list: [3] } })).toEqual({ p: { a: 1, list: [3] } });
});

test('secrets are told by key or by shape, and masked', () => {
  expect(['api_key', 'apiKey', 'X-Api-Key', 'app_certificate', 'token'].filter((key) => !isSecretKey(key))).toEqual([]);
  expect(['max_tokens', 'keywords', 'voice', 'public_key'].filter(isSecretKey)).toEqual([]);
  expect(
    maskSecrets({ key: 'k', token: '${env:T}', secret: '${env:S|s}', url: 'wss://me:pw@host', voice: 'v' }),
  ).toEqual({
    key: SECRET_MASK,
    token: '${env:T}',
    secret: `\${env:S|${SECRET_MASK}}`,
    url: SECRET_MASK,
    voice: 'v',
  });
});
