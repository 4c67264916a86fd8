import type { Page } from '@playwright/test';
import { NODE_RED_DRAWN, serveNodeRed } from '../baselines/node-red';
import { BARE_DRAWN, serveBareFlow, viewOf } from '../baselines/react-flow/page';
import { newPage, timePerDragStep, timeToOpen, waitUntilIdle } from '../browser';
import { faster, type Row, within } from '../figure';
import { generateDrawing, nodeName, writeGeneratedApp } from '../generated-app';
import { openDesigner } from '../open-designer';
import { inTurns, medianOf, repeat } from '../samples';

const RUNS = 5;
const NODE_RED_RUNS = 3;
const DRAGGED = nodeName(1, 2);

type Sample = Record<'open' | 'drag', number>;

async function drag(page: Page, selector: string): Promise<number> {
  await waitUntilIdle(page);
  return timePerDragStep(page, selector);
}

async function baseline(url: string, drawn: string[], dragged: string): Promise<Sample> {
  const page = await newPage();
  const sample = { open: await timeToOpen(page, url, drawn), drag: await drag(page, dragged) };
  await page.close();
  return sample;
}

export async function largeGraph(): Promise<Row[]> {
  const drawing = generateDrawing(1000);
  const app = writeGeneratedApp(drawing, { positions: true });
  const first = await openDesigner(app);
  const view = await viewOf(first.page);
  await first.close();
  const bareUrl = await serveBareFlow({ ...drawing, ...view });

  const { ours, bare } = await inTurns(RUNS, {
    async ours() {
      const { page, ms, close } = await openDesigner(app);
      const sample = { open: ms, drag: await drag(page, `[data-node="${DRAGGED}"]`) };
      await close();
      return sample;
    },
    bare: () => baseline(bareUrl, BARE_DRAWN, `.react-flow__node[data-id="${DRAGGED}"]`),
  });
  const redUrl = await serveNodeRed(drawing, view.viewport.zoom);
  const red = await repeat(NODE_RED_RUNS, () => baseline(redUrl, NODE_RED_DRAWN, `#${DRAGGED} .red-ui-flow-node`));
  return [
    within(1.5, 'Open 1,000 nodes, against bare React Flow', medianOf(ours, 'open'), medianOf(bare, 'open')),
    faster(3, 'Open 1,000 nodes, against Node-RED', medianOf(ours, 'open'), medianOf(red, 'open')),
    within(1.25, 'Drag step, against bare React Flow', medianOf(ours, 'drag'), medianOf(bare, 'drag')),
    faster(6, 'Drag step, against Node-RED', medianOf(ours, 'drag'), medianOf(red, 'drag')),
  ];
}
