import { expect, test } from 'vitest';
import { differencesIn } from './hearing';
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
  ['by 10:30 am or 9:00 p.m.', 'by 10.30am or 9.00pm'],
  ['Come at ten thirty.', 'Come at 10.30.'],
  ['It runs at 10.25 volts', 'It runs at ten point two five volts'],
  ["I'm sure that we will not, and you can't", "I am sure that we won't and you can not"],
  ['Send an e-mail at checkout', 'Send an email at check out'],
  ['Go on any way, anyway', 'Go on any way, anyway'],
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
  ["you can't go", 'you can go', 1, 3],
  ['the cat is here', 'the cats here', 2, 4],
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

test.each([
  ['Due March 3rd, 2025', 'Due March 3, 2026', '3 2025 → 3 2026'],
  ["I'm here", 'Time here', "i'm → time"],
  ['今天很好', 'Chinese letter 很好', '今天 → chinese letter'],
])('the difference between %s and %s can be read', (sent, heard, shown) => {
  expect(differencesIn(wordErrors(sent, heard))).toEqual([shown]);
});

test('finds whole words in a row', () => {
  expect(containsWords('You said: 42 apples.', 'forty-two apples')).toBe(true);
  expect(containsWords('You said: pineapples.', 'apples')).toBe(false);
  expect(containsWords('你好，世界。', '好世')).toBe(true);
});
