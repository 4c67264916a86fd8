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
    ['a list of keys', redactorFor({ api_keys: ['other-key-1', KEY] })],
    ['a name beside it', redactorFor({ headers: [{ name: 'Authorization', value: KEY }] })],
    ['a list of pairs', redactorFor({ extra: [['X-Api-Key', KEY]] })],
    ['a signed URL', redactorFor({ url: `https://host/a?sv=1&sig=${KEY}` })],
    ['a key file’s content', redactorFor({ params: { key_file: '${env:FILE}' } }, { FILE: KEY })],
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
  ['{"api_keys": ["abc"], "model": "m"}', '{"api_keys": ["*"], "model": "m"}'],
  ["credentials={'id': 'abc'}", "credentials={'id': '*'}"],
  ['{"name": "Authorization", "value": "abc"}', '{"name": "Authorization", "value": "*"}'],
  ['{"password": 1234}', '{"password": *}'],
  ['GET /a?sig=0a1b2c3d4e', 'GET /a?sig=*'],
  ['refused sk-0123456789abcdefghijklmn today', 'refused * today'],
  ['redis://me:pw@host', 'redis://me:*@host'],
])('an unknown secret is hidden where the text names it: %s', (raw, masked) => {
  expect(redactorFor().text(raw)).toBe(masked.replace('*', SECRET_MASK));
});

test.each([
  'Invalid API key: please check your account',
  "api_key=None, token=''",
  '{"token": "Hello", "key": "Enter", "key_file": "/etc/oci/key2.pem"}',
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

test.each(
  `aksecret akid agora_appcert secretid secretkey key_file adc_credentials_string anam_vercel_bypass_token appkey
  api_subscription_key aws_session_token plivo_auth_id twilio_account_sid fingerprint gateway_password ALIYUN_ASR_AKKEY
  subscription OCI_KEY_FILE_BASE64 FIRESTORE_PRIVATE_KEY_ID GOOGLE_APPLICATION_CREDENTIALS_STRING`.split(/\s+/),
)('%s, as TEN’s addons call a credential, makes its value known', (name) => {
  expect(redactorFor({ params: { [name]: KEY } }).text(KEY)).toBe(SECRET_MASK);
  expect(redactorFor({}, { [name]: KEY }).text(KEY)).toBe(SECRET_MASK);
});

test('a number can be a secret, in a text and as a number', () => {
  const { value } = redactorFor({ password: 73914628 });
  expect(value({ said: 'it is 73914628', pin: 73914628, rate: 16000 })).toEqual({
    said: `it is ${SECRET_MASK}`,
    pin: SECRET_MASK,
    rate: 16000,
  });
});

test('a word that stands in for a key may be said, but a password may not', () => {
  const { text, settings } = redactorFor({ api_key: 'ollama', password: 'swordfish' }, { LLM_KEY: 'not-needed' });
  expect(text('ollama is not-needed, swordfish')).toBe(`ollama is not-needed, ${SECRET_MASK}`);
  expect(settings({ key: 'ollama' })).toEqual({ key: SECRET_MASK });
});

test('a password that is the word "password" does not blank that word', () => {
  const { text } = redactorFor({}, { DB_PASSWORD: 'password' });
  expect(text('I forgot my password again')).toBe('I forgot my password again');
});

test.each(['\n', '\r\n', '\\n'])('each line of a private key is masked by itself, with %j between them', (end) => {
  const lines = [
    'MIIEvQIBADANBgkqhkiG9w0BAQEFAASC',
    'u7Xb3Lq0Zr+T5mWc/9dKp2Hs8YvNa4Gf',
    'Qe1Rt6Uo3Ij8Pl5Mk2Nb7Vc4Xz9As0D=',
  ];
  const key = ['-----BEGIN PRIVATE KEY-----', ...lines, '-----END PRIVATE KEY-----'].join(end);
  expect(lines.map(redactorFor({ private_key: key }).text)).toEqual(Array(3).fill(SECRET_MASK));
});

test('a message’s token or key is shown unless it looks like a credential', () => {
  const { value } = redactorFor();
  const ordinary = {
    token: 'Hello',
    key: 5,
    tokens: ['a', 'b'],
    sort: { key: 'created_at' },
    required: ['api_key', 'model'],
  };
  expect(value(ordinary)).toEqual(ordinary);
  expect(value({ token: KEY, params: { key: 'abc' } })).toEqual({ token: SECRET_MASK, params: { key: SECRET_MASK } });
});

describe('in a stream of pieces', () => {
  function streamed(pieces: string[], key = KEY) {
    const { event } = redactorFor({ api_key: key });
    const send = (to: string, delta: string) =>
      (event({ type: 'message', from: 'llm', to, name: 'chat', property: { delta } } as any) as any).property.delta;
    return pieces.map((piece) => [send('one', piece), send('other', 'noise')][0]).join('');
  }

  test('at most five characters of a key show, wherever it is cut', () => {
    const text = `It is ${KEY} today.`;
    fc.assert(
      fc.property(fc.array(fc.nat(9), { minLength: 40, maxLength: 40 }), (sizes) => {
        let at = 0;
        const pieces = sizes.map((size) => {
          at += size;
          return text.slice(at - size, at);
        });
        const [, shown = KEY] = /^It is (.*?)•+ today\.$/.exec(streamed([...pieces, text.slice(at)])) ?? [];
        expect(KEY.slice(0, 5).startsWith(shown)).toBe(true);
      }),
      { seed: 7, numRuns: 200 },
    );
  });

  test('a word that a key merely starts with stays', () => {
    expect(streamed(['We ', 'plan', 'ted', ' trees'], 'planted-key-12345')).toBe('We planted trees');
  });
});
