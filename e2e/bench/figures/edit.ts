import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { buildSync } from 'esbuild';
import type * as jsonc from 'jsonc-parser';
import { repo } from '../../../test/files';
import { newPage, timeOfMark, waitUntilIdle } from '../browser';
import { type Row, within } from '../figure';
import { FAULTY_NODES, generateDrawing, writeGeneratedApp } from '../generated-app';
import { openDesigner } from '../open-designer';
import { medianOf, repeat } from '../samples';

/** Measures from the key press until the card has left the page and the count of problems has changed. */
async function timeToDelete(page: Page, node: string): Promise<number> {
  await page.locator(`[data-node="${node}"] .card-icon`).click();
  await waitUntilIdle(page);
  const problems = await page.getByRole('tab', { name: /^Problems/ }).elementHandle();
  await page.evaluate(
    ([card, tab]) => {
      performance.clearMarks();
      const count = tab?.textContent;
      addEventListener('keydown', ({ timeStamp }) => performance.mark('key', { startTime: timeStamp }), {
        once: true,
        capture: true,
      });
      new MutationObserver((_, observer) => {
        if (document.querySelector(card) || tab?.textContent === count) return;
        observer.disconnect();
        performance.mark('current');
      }).observe(document.body, { subtree: true, childList: true, characterData: true });
    },
    [`[data-node="${node}"]`, problems] as const,
  );
  await page.keyboard.press('Delete');
  return (await timeOfMark(page, 'current')) - (await timeOfMark(page, 'key'));
}

/** Opens a page that parses the text each time it is asked. */
async function parser(text: string): Promise<() => Promise<number>> {
  const stdin = { contents: "export { parseTree } from 'jsonc-parser'", resolveDir: repo };
  const [bundle] = buildSync({ stdin, bundle: true, write: false, globalName: 'jsonc' }).outputFiles;
  const page = await newPage();
  await page.addScriptTag({ content: bundle?.text });
  const held = await page.evaluateHandle((source) => ({ source }), text);
  return () =>
    held.evaluate(({ source }) => {
      const began = performance.now();
      (window as unknown as { jsonc: typeof jsonc }).jsonc.parseTree(source);
      return performance.now() - began;
    });
}

export async function edit(): Promise<Row[]> {
  const app = writeGeneratedApp(generateDrawing(1000), { positions: true });
  const parse = await parser(readFileSync(path.join(app, 'property.json'), 'utf8'));
  // The baseline is a parser that has been compiled and optimised.
  await repeat(5, parse);
  const { page } = await openDesigner(app);
  // Each edit gives a text that was never seen before, so no cache of parsed files helps.
  const samples = await repeat(FAULTY_NODES.length, async (run) => {
    const ours = await timeToDelete(page, FAULTY_NODES[run] as string);
    await waitUntilIdle(page);
    return { ours, parse: await parse() };
  });
  return [
    within(3, 'Delete a node of 1,000, against one parseTree', medianOf(samples, 'ours'), medianOf(samples, 'parse')),
  ];
}
