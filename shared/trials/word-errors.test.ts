import { expect, test } from 'vitest';
import { containsWords, wordErrors } from './word-errors';

test.each([
  ["Hello, World! It's me.", 'hello world its me'],
  ['It costs $3.50.', 'It costs three dollars and fifty cents'],
  ['$1', 'one dollar'],
  ['$2 million', 'two million dollars'],
  ['1,234,567 people', 'one million two hundred and thirty-four thousand five hundred sixty-seven people'],
  ['In 2024 and 1905', 'in twenty twenty-four and nineteen oh five'],
  ['On March 21st at 10:30 a.m.', 'on March twenty-first at ten thirty AM'],
  ['the 20th and the 100th', 'the twentieth and the hundredth'],
  ['Call 555-0142', 'call five five five zero one four two'],
  ['12.5% of 100', 'twelve point five percent of a hundred'],
  ['3 March', '3rd March'],
  ['It is -4°C', 'It is minus four degrees Celsius'],
  ['Code A7X-2049', 'code a 7x2049'],
  ['Dr. Lee', 'doctor Lee'],
  ['一共是1205元。', '一共是一千二百零五元'],
  ['2024年增长了15%', '二零二四年,增长了百分之十五'],
  ['有23000人', '有两万三千人'],
])('%s is the same as %s', (sent, heard) => {
  expect(wordErrors(sent, heard).pairs.filter((pair) => pair.sent !== pair.heard)).toEqual([]);
});

test.each([
  ['fifteen apples', '50 apples', 1, 2],
  ['3.5 metres', '35 metres', 3, 4],
  ['-4 outside', 'four outside', 1, 3],
  ['good morning to you', '', 4, 4],
  ['yes', 'thanks for watching', 3, 1],
  ['今天天气很好。', '今天天汽好', 2, 6],
])('%s heard as %s has %i errors in %i', (sent, heard, errors, length) => {
  expect(wordErrors(sent, heard)).toMatchObject({ errors, length });
});

test('pairs each word with what became of it', () => {
  expect(wordErrors('red fox ran far away', 'fox run far away now').pairs).toEqual([
    { sent: 'red' },
    { sent: 'fox', heard: 'fox' },
    { sent: 'ran', heard: 'run' },
    { sent: 'far', heard: 'far' },
    { sent: 'away', heard: 'away' },
    { heard: 'now' },
  ]);
});

test('finds whole words in a row', () => {
  expect(containsWords('You said: 42 apples.', 'forty-two apples')).toBe(true);
  expect(containsWords('You said: pineapples.', 'apples')).toBe(false);
  expect(containsWords('你好，世界。', '好世')).toBe(true);
});
