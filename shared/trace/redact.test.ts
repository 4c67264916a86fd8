import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { App } from '../model/app';
import { SECRET_MASK } from '../model/secrets';
import { createRedactor } from './redact';

const KEY = 'zq9/Xk+2mT7vLw4=Rb8nHc5JpD3f';

function redactorFor(property = {}, variables = {}, defaults = {}) {
  const app = { addons: new Map([['a', { defaults }]]), graphs: [{ flat: { nodes: [{ property }] } }] };
  return createRedactor(app as unknown as App, variables);
}

describe('a secret is known from', () => {
  test.each([
    ['a variable’s name', redactorFor({}, { VENDOR_API_KEY: KEY })],
    ['the setting that uses the variable', redactorFor({ params: { key: '${env:VOICE}' } }, { VOICE: KEY })],
    ['a literal setting', redactorFor({ params: { api_key: KEY } })],
    ['a placeholder’s default', redactorFor({ token: `\${env:UNSET|${KEY}}` })],
    ['an addon’s defaults', redactorFor({}, {}, { secret: KEY })],
    ['a header', redactorFor({ headers: { Authorization: `Bearer ${KEY}` } })],
    ['a URL in a variable', redactorFor({ url: '${env:URL}' }, { URL: `wss://host/v1?token=${KEY}&x=1` })],
    ['a JSON credential', redactorFor({ credentials: JSON.stringify({ type: 'service', private_key: KEY }) })],
  ])('%s', (_, redactor) => {
    expect(redactor.text(`using ${KEY} now`)).toBe(`using ${SECRET_MASK} now`);
  });

  test('a swap’s settings, with a variable that was set during the run', () => {
    const redactor = redactorFor();
    expect(redactor.text(KEY)).toBe(KEY);
    redactor.learn({ params: { key: '${env:LATE}' } }, { LATE: KEY });
    expect(redactor.text(KEY)).toBe(SECRET_MASK);
  });
});

test('a secret cannot be decoded from any base64 text that held it', () => {
  const around = fc.string({ maxLength: 12 });
  const secrets = fc.stringMatching(/^[A-Za-z0-9][!-~é]{9,40}$/);
  fc.assert(
    fc.property(secrets, around, around, fc.constantFrom('base64', 'base64url'), (secret, before, after, alphabet) => {
      const encoded = Buffer.from(before + secret + after).toString(alphabet as BufferEncoding);
      const redacted = redactorFor({ key: secret }).text(encoded);
      const hidden = encoded.length - redacted.replaceAll(SECRET_MASK, '').length;
      expect(hidden).toBeGreaterThanOrEqual(Math.floor((secret.length * 4) / 3) - 2);
    }),
    { seed: 7, numRuns: 200 },
  );
});

test.each([
  ['as JavaScript escapes it', 'p%40ss%20w%2Frd!%2B~*'],
  ['as a form escapes it', 'p%40ss+w%2Frd%21%2B%7E*'],
  ['as Python’s quote escapes it', 'p%40ss%20w/rd%21%2B~%2A'],
  ['in lower case', 'p%40ss%20w%2frd%21%2b~%2a'],
])('a secret is found in a URL %s', (_, escaped) => {
  expect(redactorFor({ password: 'p@ss w/rd!+~*' }).text(`GET /a/${escaped}/b`)).toBe(`GET /a/${SECRET_MASK}/b`);
});

test('a secret is hidden whole although a named value would end inside it', () => {
  expect(redactorFor({ password: 'open;sesame' }).text('password=open;sesame')).toBe(`password=${SECRET_MASK}`);
});

test.each(['key=', 'key:'])('a megabyte of %s is read once, not once for each name in it', (name) => {
  expect(redactorFor().text(name.repeat(250_000))).toBe(name + SECRET_MASK);
});

test('a key that a log has cut short is hidden too', () => {
  const { text } = redactorFor({ key: KEY });
  expect(text(`starts ${KEY.slice(0, 17)}...`)).toBe(`starts ${SECRET_MASK}...`);
  expect(text(`...${KEY.slice(-15)} ends`)).toBe(`...${SECRET_MASK} ends`);
});

test.each([
  [`config: api_key='abc' model='m'`, `config: api_key='*' model='m'`],
  ['{"params": {"token": "a b"}}', '{"params": {"token": "*"}}'],
  ['{\\"secret\\": \\"abc\\"}', '{\\"secret\\": \\"*\\"}'],
  ['url=wss://h/x?key=abc&rate=16000', 'url=wss://h/x?key=*&rate=16000'],
  ['Authorization: Bearer abc', 'Authorization: Bearer *'],
  ['xi-api-key: 0a1b2c3d4e', 'xi-api-key: *'],
  ['redis://me:pw@host', 'redis://me:*@host'],
])('an unknown secret is hidden where the text names it: %s', (raw, masked) => {
  expect(redactorFor().text(raw)).toBe(masked.replace('*', SECRET_MASK));
});

test.each([
  'Invalid API key: please check your account',
  "api_key=None, token=''",
  'max_tokens=512 prompt_tokens: 12345678',
  'File "/home/me/agent/main.py", model gpt-4o-mini',
])('what explains a failure stays: %s', (line) => {
  expect(redactorFor({ model: '${env:MODEL}' }, { MODEL: 'gpt-4o-mini', PWD: '/home/me/agent' }).text(line)).toBe(line);
});

test('a payload is masked by key name at any depth, and the original is untouched', () => {
  const payload = { a: [{ apiKey: 'x', credentials: { id: 7 } }], key: '', token: '${env:T}', max_tokens: 5, [KEY]: 1 };
  expect(redactorFor({ key: KEY }).value(payload)).toEqual({
    a: [{ apiKey: SECRET_MASK, credentials: { id: SECRET_MASK } }],
    key: '',
    token: '${env:T}',
    max_tokens: 5,
    [SECRET_MASK]: 1,
  });
  expect(payload.a[0]!.apiKey).toBe('x');
});
