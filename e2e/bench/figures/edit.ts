import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { buildSync } from 'esbuild';
import type * as jsonc from 'jsonc-parser';
import { repo } from '../../../test/files';
import { newPage, rest, timeOfMark } from '../browser';
import { compared, type Row, within } from '../figure';
import { FAULTY_ROW, generateDrawing, nodeName, writeGeneratedApp } from '../generated-app';
import { openDesigner } from '../open-designer';
import { median, medianOf, repeat } from '../samples';

const RUNS = 11;
/** It has four wires and a problem, so deleting it changes five places of the file, the canvas and the count. */
const CARD = `[data-node="${nodeName(1, FAULTY_ROW)}"]`;

/** From the key press until both the card and the count of problems have changed in the page. */
async function timeOfKey(page: Page, key: string): Promise<number> {
  await rest(page);
  const problems = await page.getByRole('tab', { name: /^Problems/ }).elementHandle();
  await page.evaluate(
    ([card, tab]) => {
      performance.clearMarks();
      const [drawn, count] = [!!document.querySelector(card), tab?.textContent];
      addEventListener('keydown', ({ timeStamp }) => performance.mark('key', { startTime: timeStamp }), {
        once: true,
        capture: true,
      });
      new MutationObserver((_, observer) => {
        if (!!document.querySelector(card) === drawn || tab?.textContent === count) return;
        observer.disconnect();
        performance.mark('current');
      }).observe(document.body, { subtree: true, childList: true, characterData: true });
    },
    [CARD, problems] as const,
  );
  await page.keyboard.press(key);
  return (await timeOfMark(page, 'current')) - (await timeOfMark(page, 'key'));
}

/** A page that parses the text each time it is asked. */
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
  const { page } = await openDesigner(app);
  const samples = await repeat(RUNS, async () => {
    await page.locator(`${CARD} .card-icon`).click();
    const [remove, undo] = [await timeOfKey(page, 'Delete'), await timeOfKey(page, 'ControlOrMeta+z')];
    await rest(page);
    return { remove, undo, parse: await parse() };
  });
  const baseline = median(samples.map((sample) => sample.parse));
  return [
    within(3, 'Delete a node of 1,000, against one parseTree', medianOf(samples, 'remove'), baseline),
    compared('Undo it', medianOf(samples, 'undo'), baseline),
  ];
}
