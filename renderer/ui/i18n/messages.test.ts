import { describe, expect, test } from 'vitest';
import { checkApp } from '../../../shared/check/check-app';
import { BROKEN } from '../../../shared/check/fixtures/broken-apps';
import { makeApp } from '../../../shared/format/fixtures/make-app';
import { messageTemplates } from '../../../test/message-templates';
import { createTranslator } from './translator';
import edits from './zh/edits.json';
import files from './zh/files.json';
import problems from './zh/problems.json';
import runs from './zh/runs.json';

const CATALOGUES = [
  { name: 'problems.json', catalogue: problems, sources: ['shared/{check,format,graph,model}/**/*.ts'] },
  { name: 'files.json', catalogue: files, sources: ['electron/workspace/**/*.ts'] },
  { name: 'edits.json', catalogue: edits, sources: ['shared/edit/**/*.ts'] },
  {
    name: 'runs.json',
    catalogue: runs,
    sources: [
      'electron/{runner,readiness,launch,hosts,platform}/**/*.ts',
      'shared/{audio,conversation,diagnosis,ten-log}/**/*.ts',
    ],
    // These are the words of TEN's own API, which go to extensions.
    without: ['electron/hosts/node/api/**'],
  },
];

describe.each(CATALOGUES)('zh/$name', ({ catalogue, sources, without }) => {
  const templates = messageTemplates(sources, without);

  test('has every message of its sources, and no other', () => {
    const missing = [...templates].filter(([template]) => !Object.hasOwn(catalogue, template));
    const unused = Object.keys(catalogue).filter((template) => !templates.has(template));
    const changes = [
      ...missing.map(([template, file]) => `Add, for ${file}:\n  ${JSON.stringify(template)}: "",`),
      ...unused.map((template) => `Remove:\n  ${JSON.stringify(template)}`),
    ];
    if (changes.length > 0) expect.fail(`\n${changes.join('\n')}`);
  });

  test('keeps every value of each message', () => {
    const valuesOf = (text) => [...new Set(text.match(/\{\d+\}/g))].sort().join();
    const wrong = Object.entries(catalogue).filter(
      ([english, chinese]) => chinese === '' || (chinese !== null && valuesOf(chinese) !== valuesOf(english)),
    );
    expect(wrong).toEqual([]);
  });
});

const inChinese = createTranslator(Object.assign({}, ...CATALOGUES.map(({ catalogue }) => catalogue)));

test("no English is left in any rule's message, cause or fix", () => {
  const texts = Object.values(BROKEN)
    .flatMap(([files]) => checkApp(makeApp(files)))
    .flatMap(({ message, cause, fixes = [] }) => [message, cause ?? message, ...fixes.map(({ label }) => label)]);
  const english = texts.map(inChinese).filter((text) => /[a-z]+ [a-z]+ /i.test(text.replace(/"[^"]*"|“[^”]*”/g, '')));
  expect(texts.length).toBeGreaterThan(100);
  expect(english).toEqual([]);
});

test('no template is mistaken for another', () => {
  const filled = (text) => text.replace(/\{(\d+)\}/g, 'v$1');
  const all = Object.assign({}, ...CATALOGUES.map(({ catalogue }) => catalogue));
  const bare = (text) => text.replace(/。|\s/g, '');
  const mistaken = Object.entries(all).filter(
    ([english, chinese]) => chinese && bare(inChinese(filled(english))) !== bare(filled(chinese)),
  );
  expect(mistaken.map(([english]) => [english, inChinese(filled(english))])).toEqual([]);
});

describe('a translator', () => {
  const translate = createTranslator({
    'The node "{0}" could not start: {1}.': '节点“{0}”无法启动：{1}。',
    'Its process has ended.': '其进程已结束。',
    'Give it to {0} before {1}.': '在 {1} 之前交给 {0}。',
    'Remove {0}': '删除 {0}',
    'exited with code {0}': '已退出，退出码为 {0}',
    'not a message': null,
  });

  test.each([
    ['Give it to a before b.', '在 b 之前交给 a。'],
    ['The node "a" could not start: Its process has ended.', '节点“a”无法启动：其进程已结束。'],
    ['The node "a" could not start: key not valid.', '节点“a”无法启动：key not valid。'],
    ['The node "Its process has ended" could not start: x.', '节点“Its process has ended”无法启动：x。'],
    ['Its process has ended', '其进程已结束'],
    ['Its process has ended. Give it to a before b.', '其进程已结束。在 b 之前交给 a。'],
    [
      'tts: Its process has ended.\nTraceback (most recent call last):',
      'tts: 其进程已结束。\nTraceback (most recent call last):',
    ],
    ['Remove tts', '删除 tts'],
    ['git exited with code 1.', 'git 已退出，退出码为 1。'],
  ])('finds the templates in %j', (english, chinese) => expect(translate(english)).toBe(chinese));

  test.each(['Something new went wrong.', 'Remove the key from your account.', 'not a message', '. '.repeat(700)])(
    'leaves text without a template as it is (%#)',
    (text) => expect(translate(text)).toBe(text),
  );
});
