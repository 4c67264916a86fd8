import { expect, test } from 'vitest';
import { quote } from './quote';

const traceback = (exception: string) =>
  `Traceback (most recent call last):\n  File "a.py", line 401, in run\n    go()\n${exception}\n`;

test.each([
  ['a traceback', `Request failed:\n${traceback('KeyError: 7')}`, 'KeyError: 7'],
  ['one that words follow', `${traceback('KeyError: 7')}\nwhile handling request 3`, 'KeyError: 7'],
  ['one inside JSON', `tts_error: ${JSON.stringify({ message: traceback('KeyError: 7') })}`, 'KeyError: 7'],
  [
    'an exception of several lines',
    traceback('ValidationError: 1 error\nspeed\n  Input should be a number\n    For further information visit x'),
    'ValidationError: 1 error speed Input should be a number',
  ],
  [
    'a chain',
    `${traceback('ConnectError: refused')}\nThe above exception was the direct cause of the following exception:\n\n${traceback('RuntimeError: It failed.')}`,
    'RuntimeError: It failed (ConnectError: refused)',
  ],
  [
    'a chain that repeats its cause',
    `${traceback('ApiError: 429')}\nDuring handling of the above exception, another exception occurred:\n\n${traceback('RuntimeError: got 429')}`,
    'RuntimeError: got 429',
  ],
  [
    'a stack of Node.js',
    'TypeError: x is not a function\n    at run (a.js:1:1)\n    at b.js:2:2',
    'TypeError: x is not a function',
  ],
])('%s is quoted by its cause', (_, text, cause) => {
  expect(quote(text)).toBe(cause);
});
