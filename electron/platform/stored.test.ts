import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { writeFiles } from '../../test/files';
import { configPath } from './paths';
import { stored } from './stored';

test('a value is written with its version, and what another Patchbay wrote meanwhile is kept', () => {
  const [one, other] = [stored('both.json', 1, {}), stored('both.json', 1, {})];
  one.update((value) => ({ ...value, a: 1 }));
  other.update((value) => ({ ...value, b: 2 }));
  expect(JSON.parse(readFileSync(configPath('both.json'), 'utf8'))).toEqual({ version: 1, value: { a: 1, b: 2 } });
});

test('a file of a newer version is never overwritten', () => {
  writeFiles({ 'newer.json': { version: 2, value: ['kept'] } }, configPath());
  const file = stored<string[]>('newer.json', 1, []);
  expect(file.read()).toEqual([]);
  expect(() => file.update(() => ['lost'])).toThrow('newer Patchbay');
  expect(readFileSync(configPath('newer.json'), 'utf8')).toContain('kept');
});

test('a damaged file is set aside, and the user is told', () => {
  const told = vi.spyOn(console, 'error').mockReturnValue();
  writeFiles({ 'cut.json': '{"version": 1, "val' }, configPath());
  expect(stored('cut.json', 1, { fresh: true }).read()).toEqual({ fresh: true });
  expect(readFileSync(configPath('cut.json.damaged'), 'utf8')).toBe('{"version": 1, "val');
  expect(told).toHaveBeenCalledWith(expect.stringContaining('cut.json is damaged'));
});
