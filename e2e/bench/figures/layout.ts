import type { Page } from '@playwright/test';
import { newPage, timeOfMark, timeToOpen, waitUntilIdle } from '../browser';
import { EDITABLE, openApp } from '../designer';
import { amount, atMost, type Row } from '../figure';
import { generateDrawing, writeGeneratedApp } from '../generated-app';
import { medianOf, repeat } from '../samples';

const RUNS = 3;
/** An answer within this time feels immediate. */
const INSTANT_MS = 100;

async function openWhileLayingOut(url: string): Promise<Page> {
  const page = await newPage();
  await timeToOpen(page, url, ['.canvas[aria-busy="true"] [data-node]']);
  return page;
}

/** Measures the longest wait of a timer, and so of a key or a click, until the new positions have shown for a while. */
function watchLayout(page: Page): Promise<{ ms: number; longest: number; progress: boolean }> {
  return page.evaluate(async (editable) => {
    let [last, longest, progress, ended] = [performance.now(), 0, false, Infinity];
    const began = last;
    while (last < ended + 1500) {
      await new Promise((resolve) => setTimeout(resolve, 4));
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
      progress ||= !!document.querySelector('.layout-progress [role="progressbar"]');
      if (document.querySelector(editable)) ended = Math.min(ended, last);
    }
    return { ms: ended - began, longest, progress };
  }, EDITABLE);
}

async function timeToCancel(page: Page): Promise<number> {
  await page.evaluate((editable) => {
    addEventListener('click', ({ timeStamp }) => performance.mark('click', { startTime: timeStamp }), true);
    new MutationObserver(() => document.querySelector(editable) && performance.mark('cancelled')).observe(
      document.body,
      { subtree: true, attributeFilter: ['aria-busy'] },
    );
  }, EDITABLE);
  await page.getByRole('button', { name: 'Cancel' }).click();
  return (await timeOfMark(page, 'cancelled')) - (await timeOfMark(page, 'click'));
}

export async function layout(): Promise<Row[]> {
  const { designer } = await openApp(writeGeneratedApp(generateDrawing(1000), { positions: false }));
  const samples = await repeat(RUNS, async () => {
    const whole = await openWhileLayingOut(designer.url);
    const watched = await watchLayout(whole);
    await whole.close();
    const cancelled = await openWhileLayingOut(designer.url);
    await waitUntilIdle(cancelled);
    const cancel = await timeToCancel(cancelled);
    await cancelled.close();
    return { ...watched, cancel };
  });
  const progress = samples.every((sample) => sample.progress);
  return [
    { what: 'First layout of 1,000 nodes', ours: amount(medianOf(samples, 'ms')) },
    atMost(INSTANT_MS, 'Longest wait for the main thread meanwhile', medianOf(samples, 'longest')),
    { what: 'Progress', ours: progress ? 'shown' : 'not shown', target: 'shown', met: progress },
    atMost(INSTANT_MS, 'Cancel', medianOf(samples, 'cancel')),
  ];
}
