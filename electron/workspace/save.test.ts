import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { patchbay, writeFiles } from '../../test/files';
import { addVoice, greet, opened, propertyWith, smallApp } from './fixtures/opened';
import { loadApp } from './load';

const contents = (folder: string) =>
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]);
afterEach(() => vi.restoreAllMocks());

test.each<[string, (text: string) => Buffer]>([
  ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['unmarked UTF-16', (text) => Buffer.from(text, 'utf16le')],
  ['CRLF and tabs', (text) => Buffer.from(text.replaceAll('\n', '\r\n').replaceAll('  ', '\t'))],
  ['comments and a trailing comma', (text) => Buffer.from(`// 注释\n${text.replace(/\n}$/, ',\n}')}`)],
])('a file with %s keeps that form', async (_, encode) => {
  const folder = smallApp({ 'property.json': encode(propertyWith()) }, path.join(writeFiles({}), '我的 agent'));
  const { edit, call } = await opened(folder);
  await edit(greet('再见 👋'));
  await call('save');
  expect(fs.readFileSync(path.join(folder, 'property.json'))).toEqual(
    encode(propertyWith().replace('你好', '再见 👋')),
  );
});

test.skipIf(process.platform === 'win32')('a save keeps the mode, and writes through a link', async () => {
  const folder = smallApp({ 'real/property.json': propertyWith() });
  const [link, real] = [path.join(folder, 'property.json'), path.join(folder, 'real/property.json')];
  fs.rmSync(link);
  fs.symlinkSync('real/property.json', link);
  fs.chmodSync(real, 0o660);
  const { edit, call } = await opened(folder);
  await edit(greet('Hello'));
  await call('save');
  expect([fs.readlinkSync(link), fs.statSync(real).mode & 0o777]).toEqual(['real/property.json', 0o660]);
  expect(fs.readFileSync(real, 'utf8')).toContain('Hello');
});

test.each([
  ['accessSync', 'EACCES', 'read-only'],
  ['openSync', 'EROFS', 'the disk is read-only'],
  ['openSync', 'ENOSPC', 'the disk is full'],
  ['renameSync', 'EBUSY', 'another program'],
] as const)(
  'when %s fails with %s on the second file, neither changes and the edits stay',
  async (step, code, cause) => {
    const folder = smallApp();
    const before = contents(folder);
    const { edit, call, status, onDisk } = await opened(folder);
    await edit(addVoice);
    const real = fs[step] as any;
    const failing = vi.spyOn(fs, step).mockImplementation(((file: string, ...rest: any[]) => {
      const writes = step !== 'openSync' || rest[0] === 'wx';
      if (writes && String(file).includes('property.json')) throw Object.assign(new Error(code), { code });
      return real(file, ...rest);
    }) as any);
    await expect(call('save')).rejects.toThrow(new RegExp(`property.json: .*${cause}`));
    expect([contents(folder), status().unsaved]).toEqual([before, ['manifest.json', 'property.json']]);
    failing.mockRestore();
    await call('save');
    expect(onDisk()).toContain('flite_tts');
  },
);

test('a file that an editor changes while the new text is being flushed is not replaced', async () => {
  const folder = smallApp();
  const { edit, call, status, onDisk } = await opened(folder);
  await edit(greet('Mine'));
  vi.spyOn(fs, 'fsyncSync').mockImplementationOnce(() => void writeFiles({ 'property.json': '{}' }, folder));
  await expect(call('save')).rejects.toThrow('changed while it was being edited');
  expect([onDisk(), status().conflicts]).toEqual(['{}', ['property.json']]);
});

test('a file that is marked read-only is not saved, even by root', async () => {
  const folder = smallApp();
  fs.chmodSync(path.join(folder, 'property.json'), 0o444);
  const { edit, call, onDisk } = await opened(folder);
  await edit(addVoice);
  await expect(call('save')).rejects.toThrow('the file is read-only');
  expect(onDisk() + onDisk('manifest.json')).not.toContain('flite_tts');
});

describe('a save that is killed', () => {
  test.each([
    ['while it writes', 'openSync', '.property.json.', false],
    ['before its first rename', 'renameSync', '.manifest.json.', true],
    ['between its renames', 'renameSync', '.property.json.', true],
  ])('%s leaves both files old or both new', async (_, step, name, saved) => {
    const killer = `const fs = require('node:fs'); const real = fs.${step};
      fs.${step} = (file, ...rest) => String(file).includes('${name}') ? process.kill(process.pid, 'SIGKILL') : real(file, ...rest);`;
    const preload = path.join(writeFiles({ 'kill.cjs': killer }), 'kill.cjs');
    const folder = smallApp();
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
    expect((await patchbay(['edit', folder, '--graph', 'main', 'add', 'tts', 'flite_tts'], { env })).failed).toBe(true);
    expect(fs.readdirSync(folder).length).toBeGreaterThan(2);
    await loadApp(folder);
    expect(contents(folder).map(([file, text]) => [file, text!.includes('flite_tts')])).toEqual([
      ['manifest.json', saved],
      ['property.json', saved],
    ]);
  });
});
