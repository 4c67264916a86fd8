import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium, type Page } from '@playwright/test';
import { chromiumOptions } from '../support/browser';

const WINDOW = { width: 1440, height: 900 };
const PATIENCE_MS = 120_000;
const DRAG = { steps: 60, pixels: 3 };

let browser: Promise<Browser> | undefined;

/** Opens a page that has an empty cache and can reach nothing but loopback. */
export async function newPage(): Promise<Page> {
  const { executablePath, args } = chromiumOptions();
  const offline = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  browser ??= chromium.launch({ executablePath, args: [...args, offline], handleSIGINT: false, handleSIGTERM: false });
  const page = await (await browser).newPage({ viewport: WINDOW, locale: 'en-US' });
  page.setDefaultTimeout(PATIENCE_MS);
  return page;
}

export async function closeBrowser(): Promise<void> {
  const closing = browser;
  browser = undefined;
  await closing?.then(
    (open) => open.close(),
    () => undefined,
  );
}

/** Measures the milliseconds from the start of navigation to the end of the first frame that has all of `selectors`. */
export async function timeToOpen(page: Page, url: string, selectors: string[]): Promise<number> {
  await page.addInitScript((wanted) => {
    requestAnimationFrame(function look() {
      // A task that is posted from an animation frame runs once that frame is painted.
      if (wanted.every((selector) => document.querySelector(selector))) setTimeout(() => performance.mark('open'));
      else requestAnimationFrame(look);
    });
  }, selectors);
  await page.goto(url, { waitUntil: 'commit' });
  return timeOfMark(page, 'open');
}

export function timeOfMark(page: Page, name: string): Promise<number> {
  return page.evaluate(
    ([wanted, patience]) =>
      new Promise<number>((resolve, reject) => {
        setTimeout(() => reject(new Error(`The page did not get to "${wanted}".`)), patience);
        new PerformanceObserver((list) => {
          const [mark] = list.getEntriesByName(wanted);
          if (mark) resolve(mark.startTime);
        }).observe({ type: 'mark', buffered: true });
      }),
    [name, PATIENCE_MS] as const,
  );
}

/** Waits for the work that an earlier step left behind, so that it is not counted against the next step. */
export async function waitUntilIdle(page: Page): Promise<void> {
  await sleep(700);
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
}

/** Measures the mean time of one step of a drag. Chromium takes one mouse move a frame, so 16.7 ms is the least. */
export async function timePerDragStep(page: Page, selector: string): Promise<number> {
  const node = page.locator(selector);
  const before = await node.boundingBox();
  if (!before) throw new Error(`${selector} is not on the screen.`);
  const [x, y] = [before.x + before.width / 2, before.y + 10];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 10, y + 10, { steps: 3 });
  const began = performance.now();
  for (let step = 1; step <= DRAG.steps; step++) await page.mouse.move(x + 10 + step * DRAG.pixels, y + 10 + step);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
  const ms = (performance.now() - began) / DRAG.steps;
  const after = await node.boundingBox();
  if (!after || after.x - before.x < 0.8 * DRAG.steps * DRAG.pixels) throw new Error(`${selector} was not dragged.`);
  return ms;
}
