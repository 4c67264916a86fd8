import { expect, test } from 'vitest';
import { type FormField, filterFields, formFields } from './fields';
import { numberText, typeFault, variableFor } from './typed-values';

const byPath = (fields: FormField[]): Record<string, FormField> =>
  Object.assign({}, ...fields.map((field) => ({ [field.path.join('.')]: field, ...byPath(field.children) })));

const schema = { properties: { params: { type: 'object', properties: {} }, rate: { type: 'int32' } }, required: [] };

test('shows own values, defaults and hinted keys that the schema omits, each as it is spelt', () => {
  const fields = byPath(
    formFields({
      schema,
      own: '{"params": {"speed": 1.0, "id": 18446744073709551615}}',
      defaults: '{"params": {"speed": 2, "voice": "a"}}',
      hints: [{ source: 'basic.json', value: { params: { voice: 'b', stream: true } } }],
    }),
  );
  expect(fields['params.speed']).toMatchObject({ own: '1.0', fallback: '2', kind: 'number' });
  expect(fields['params.id']?.own).toBe('18446744073709551615');
  expect(fields['params.voice']).toMatchObject({ own: undefined, value: 'a', suggestions: [{ value: 'b' }] });
  expect(fields['params.stream']).toMatchObject({ kind: 'bool', hintedBy: 'basic.json', value: undefined });
  expect(fields.rate).toMatchObject({ kind: 'number', hintedBy: undefined });
});

test('never suggests a secret that it saw elsewhere', () => {
  const hints = ['hunter2', '${env:KEY|hunter2}', '${env:KEY}'].map((key) => ({
    source: 'x',
    value: { api_key: key },
  }));
  const [field] = formFields({ own: '{}', hints });
  expect(field).toMatchObject({ secret: true, suggestions: [{ value: '${env:KEY}' }] });
});

test('a value of the wrong shape stays visible, with the reason', () => {
  const { params, rate } = byPath(formFields({ schema, own: '{"params": "x", "rate": 3.0}' }));
  expect(params?.kind).toBe('json');
  expect(typeFault(rate!, rate!.own)).toMatch(/whole number/);
  expect(typeFault(rate!, '3')).toBeUndefined();
});

test('keys named like what every object inherits are ordinary keys', () => {
  const fields = formFields({
    schema,
    own: '{"__proto__": 1, "constructor": {"a": 2}}',
    hints: [{ source: 'x', value: {} }],
  });
  expect(fields.slice(0, 2).map(({ key, kind, declared }) => [key, kind, declared])).toEqual([
    ['__proto__', 'number', undefined],
    ['constructor', 'object', undefined],
  ]);
});

test('filtering keeps the group around a match', () => {
  const fields = formFields({ own: '{"params": {"voice": 1, "speed": 2}, "dump": true}' });
  expect(Object.keys(byPath(filterFields(fields, 'VOI')))).toEqual(['params', 'params.voice']);
});

test.each([
  ['1.0', '1.0'],
  [' -.5 ', '-0.5'],
  ['+1e3', '1e3'],
  ['1,5', undefined],
  ['007', undefined],
  ['1e999', undefined],
])('the typed number %j is written as %j', (typed, written) => {
  expect(numberText(typed)).toBe(written);
});

test('a key goes to the variable that is named for it, and never over an unrelated one', () => {
  const variable = (own: string, defaults: string, taken: string[]) =>
    variableFor(formFields({ own, defaults })[0]!, 'acme_tts_python', taken);
  expect(variable('{"key": "${env:MINE}"}', '{}', ['MINE'])).toBe('MINE');
  expect(variable('{"key": "literal"}', '{"key": "${env:ACME}"}', [])).toBe('ACME');
  expect(variable('{"key": "literal"}', '{"key": "${env:ACME}"}', ['ACME'])).toBe('ACME_2');
  expect(variable('{"apiKey": ""}', '{}', [])).toBe('ACME_TTS_API_KEY');
});
