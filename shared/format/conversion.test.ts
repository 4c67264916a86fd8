import { expect, test } from 'vitest';
import { applyConversion } from './conversion';

test('a conversion renames, copies and sets without touching the original', () => {
  const property = { user: { name: 'Ada' } };
  const converted = applyConversion(
    {
      keep_original: true,
      rules: [
        { path: 'ten.name', conversion_mode: 'fixed_value', value: 'hello' },
        { path: 'user.tags[0]', conversion_mode: 'from_original', original_path: 'user.name' },
        { path: 'gone', conversion_mode: 'from_original', original_path: 'nothing' },
      ],
    },
    { name: 'hi', property },
  );
  expect(converted).toEqual({ name: 'hello', property: { user: { name: 'Ada', tags: ['Ada'] }, gone: null } });
  expect(property).toEqual({ user: { name: 'Ada' } });
});
