import { expect, test } from 'vitest';
import { schemaRows } from '../schema-rows';
import { formatFixed, joinHalves, parseFixed, suggestRule, withRules } from './rules';

test.each(['hello', '5', 'true', '"quoted"', '', ' a ', '[1]', 5, 0.5, false])(
  'the fixed value %j survives its field',
  (value) => {
    expect(parseFixed(formatFixed(value))).toBe(value);
  },
);

test('suggested rules fill what the receiver requires, from the sender where a field fits', () => {
  const given = { properties: { words: { type: 'string' } }, required: ['words'] };
  const taken = { properties: { text: { type: 'string' }, id: { type: 'int64' } }, required: ['text', 'id'] };
  const first = suggestRule(given, taken, []);
  expect(first).toEqual({ path: 'text', conversion_mode: 'from_original', original_path: 'words' });
  expect(suggestRule(given, taken, [first])).toEqual({ path: 'id', conversion_mode: 'fixed_value', value: 1 });
});

test('converting only the result still writes rules for the message, which change nothing', () => {
  const sameName = { path: 'ten.name', conversion_mode: 'fixed_value', value: 'ask' } as const;
  const result = withRules(undefined, [{ path: 'ok', conversion_mode: 'fixed_value', value: true }]);
  expect(joinHalves(undefined, result, sameName)).toEqual({
    type: 'per_property',
    keep_original: true,
    rules: [sameName],
    result,
  });
  expect(joinHalves(withRules(result, []), undefined, sameName)).toBeUndefined();
});

test('two schemas line up by field, inside lists too', () => {
  const list = (type: string) => ({ type: 'array', items: { type: 'object', properties: { at: { type } } } });
  const rows = schemaRows(
    { properties: { words: list('string') } },
    { properties: { words: list('int64') }, required: ['id'] },
  );
  expect(rows.map(({ field, sender, receiver }) => [field, sender?.type, receiver?.type, receiver?.required])).toEqual([
    ['words', 'object[]', 'object[]', false],
    ['words[0].at', 'string', 'int64', false],
    ['id', undefined, undefined, true],
  ]);
});
