import { UserError } from '../model/errors';
import type { Script } from './model';

export const MOST_LINES = 100;
export const LONGEST_LINE = 2000;

export const BUILT_IN_SCRIPTS = {
  everyday: [
    'Hello, how can I help you today?',
    'Sure. One moment, please.',
    'Your order left the warehouse this morning and should reach you on Thursday.',
    "I'm sorry, I didn't catch that. Could you say it again?",
  ],
  numbers: [
    'The total is $1,204.50, due on 3 March 2027.',
    'Call 555-0142, extension 7, between 9:30 a.m. and 5 p.m.',
    'It is -4°C outside, with a 35% chance of snow.',
    'Your code is A7X-2049, and you are 21st in the queue.',
  ],
  long: [
    'The ferry leaves the north pier at dawn, when the water is still flat and the gulls have not yet found the fishing boats. It calls at three islands before noon, and at each one the crew unloads the post, a few crates of vegetables and whoever has come home from the mainland. In winter the last stop is often skipped, because the harbour there faces the open sea, so passengers are asked to check the board by the ticket office before they sail.',
    'If you would like to change your booking, have the reference number ready, along with the name of the person who paid, and tell me whether you want an earlier crossing or a later one, since the fee depends on how full the boat is and on how much notice you can give us.',
  ],
  mixed: [
    'Your table at Café München is booked, señor García.',
    '你好，欢迎使用语音助手。',
    '请打开 Wi-Fi settings，然后点击 Connect。',
    'In Japanese, thank you is ありがとう, and in French it is merci beaucoup.',
  ],
} satisfies Record<string, string[]>;

/** A user's script: each line that is not blank is one request. */
export function parseScript(name: string, text: string): Script {
  const all = text.split(/\r\n|\r|\n/).map((line) => line.trim());
  const lines = all.filter(Boolean);
  if (lines.length === 0) throw new UserError(`${name} is empty. Write one sentence on each line.`);
  if (lines.length > MOST_LINES) throw new UserError(`${name} has ${lines.length} lines. The most is ${MOST_LINES}.`);
  const long = all.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0) throw new UserError(`${name}, line ${long + 1}, is longer than ${LONGEST_LINE} characters. Split it.`);
  return { name, lines };
}
