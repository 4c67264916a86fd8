import { expect, test } from 'vitest';
import { addon, makeApp } from '../format/fixtures/make-app';
import { checkApp } from './check-app';
import { one } from './fixtures/broken-apps';

const defaults = { params: { voice: 'low', rate: 8000 }, words: ['a'] };

test.each([
  ['sets none', {}, '', '"params", "words"'],
  ['sets a part of an object', { params: { voice: 'high' }, words: [] }, '', '"params.rate"'],
  ['sets them all', { params: { voice: 'high', rate: 1 }, words: [] }, '', undefined],
  [
    'has code that only speaks of the file',
    {},
    '// See ../property.json\nlog("Check property.json")',
    '"params", "words"',
  ],
  ['has code that loads the file', {}, "readFileSync(new URL('../property.json', import.meta.url))", undefined],
  ['has code that builds the path', {}, 'readFileSync(`${folder}/property.json`)', undefined],
])('a Node.js node with defaults that %s', (_name, property, code, keys) => {
  const files = { 'package.json': {}, 'property.json': defaults, 'src/index.ts': code };
  const problems = checkApp(makeApp({ ...addon('js', {}, files), ...one({ addon: 'js', property }) }));
  expect(problems.map(({ message }) => /takes (.*) from/.exec(message)?.[1])).toEqual(keys ? [keys] : []);
});
