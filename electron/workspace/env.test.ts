import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeFiles } from '../../test/files';
import { loadVariables, writeVariable } from './env';

const typed = '# keys\r\nexport ONE="a b" # first\r\nTWO = \'x#y\'\r\nEMPTY= # later\r\nTHREE=你好\r\nPATH=shadowed';

test.each([Buffer.from(typed), Buffer.from(`\ufeff${typed}`), Buffer.from(`\ufeff${typed}`, 'utf16le')])(
  'the nearest .env is read as people write it, under the environment (%#)',
  async (bytes) => {
    const folder = writeFiles({ '.env': 'FAR=1', 'project/.env': bytes, 'project/app/.env/pyvenv.cfg': '' });
    const variables = await loadVariables(path.join(folder, 'project/app'));
    expect(variables).toMatchObject({ ONE: 'a b', TWO: 'x#y', EMPTY: '# later', THREE: '你好' });
    expect([variables.FAR, variables.PATH === 'shadowed']).toEqual([undefined, false]);
  },
);

test('setting a variable changes that value and nothing else', () => {
  const folder = writeFiles({ '.env': Buffer.from(`\ufeff${typed}`, 'utf16le') });
  writeVariable(folder, 'ONE', 'sk-1');
  writeVariable(folder, 'EMPTY', 'now');
  writeVariable(folder, 'NEW', 'a $b');
  expect(fs.readFileSync(path.join(folder, '.env'), 'utf16le')).toBe(
    `\ufeff${typed.replace('"a b"', 'sk-1').replace('EMPTY=', 'EMPTY=now')}\r\nexport NEW='a $b'\r\n`,
  );
});

test.each(['', 'a#b', "it's", 'say "hi"', 'two\nOTHER=lines', '$&', ' padded ', 'back\\nslash'])(
  '%j comes back as it went in',
  async (value) => {
    const folder = writeFiles({ '.env': 'KEY="old\nvalue"\nLAST=1\n' });
    writeVariable(folder, 'KEY', value);
    const variables = await loadVariables(folder);
    expect([variables.KEY, variables.LAST, variables.OTHER]).toEqual([value, '1', undefined]);
  },
);

test('a name that is no variable, and a value in a legacy code page, are refused', async () => {
  const folder = writeFiles({ '.env': Buffer.from('NAME=caf\xe9\n', 'latin1') });
  expect(() => writeVariable(folder, 'A\nB', 'x')).toThrow('variable name');
  expect(() => writeVariable(folder, 'A', 'x')).toThrow('not UTF-8');
  await expect(loadVariables(folder)).rejects.toThrow('The value of NAME');
});

test('a key that is blank in the environment gives way to one in the file', async () => {
  vi.stubEnv('SOME_API_KEY', '');
  vi.stubEnv('SOME_PROXY', '');
  const variables = await loadVariables(writeFiles({ '.env': 'SOME_API_KEY=pasted\nSOME_PROXY=proxy' }));
  vi.unstubAllEnvs();
  expect(variables).toMatchObject({ SOME_API_KEY: 'pasted', SOME_PROXY: '' });
});
