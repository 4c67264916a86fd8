import { setTimeout as sleep } from 'node:timers/promises';
import { newPage, timeOfMark, timeToOpen } from '../browser';
import { EDITABLE } from '../designer';
import { atMost, type Row } from '../figure';
import { runSample } from '../sample-agent';
import { median, repeat } from '../samples';

const RUNS = 15;
const MOST_MS = 100;

/** Marks Enter, and each time that Web Audio has ended the last source that was playing or waiting to. */
function listenAtWebAudio(): void {
  let sources = 0;
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...args): void {
    if (sources++ === 0) performance.mark('sound');
    this.addEventListener('ended', () => --sources === 0 && performance.mark('silent'));
    start.apply(this, args);
  };
  const onKey = ({ key, timeStamp }: KeyboardEvent): void => {
    if (key !== 'Enter') return;
    performance.clearMarks();
    performance.mark(sources > 0 ? 'barge-in' : 'line', { startTime: timeStamp });
  };
  addEventListener('keydown', onKey, true);
}

export async function bargeIn(): Promise<Row[]> {
  const designer = await runSample();
  designer.disconnect();
  const page = await newPage();
  await page.addInitScript(listenAtWebAudio);
  await timeToOpen(page, designer.url, [EDITABLE]);
  await page.getByRole('tab', { name: 'Conversation' }).click();
  const input = page.getByRole('textbox', { name: 'Say something' });
  await input.fill('Tell me a story');
  await input.press('Enter');

  const times = await repeat(RUNS, async (run) => {
    await input.fill('Another story');
    await timeOfMark(page, 'sound');
    // The wait varies, because early on the voice is still making later sentences, and later their audio is all queued.
    await sleep(200 + run * 80);
    await page.keyboard.press('Enter');
    return (await timeOfMark(page, 'silent')) - (await timeOfMark(page, 'barge-in'));
  });
  return [
    atMost(MOST_MS, 'From a line said over the reply to silence', median(times)),
    atMost(MOST_MS, `  slowest of ${RUNS}`, Math.max(...times)),
  ];
}
