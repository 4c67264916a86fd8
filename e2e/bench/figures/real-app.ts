import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { copyCorpusApp, corpus } from '../../../test/files';
import { BARE_DRAWN, serveBareFlow, viewOf } from '../baselines/react-flow/page';
import { newPage, timeToOpen, waitUntilIdle } from '../browser';
import { none, type Options, type Row, within } from '../figure';
import { openDesigner } from '../open-designer';
import { inTurns, median } from '../samples';

const RUNS = 7;
const HEAVY = { Monaco: /monaco|editor/i, ELK: /elk/i };

const TEN_NODES = {
  nodes: Array.from({ length: 10 }, (_, index) => ({ id: `n${index}`, x: (index >> 1) * 240, y: (index % 2) * 160 })),
  edges: Array.from({ length: 9 }, (_, index) => ({ from: `n${index}`, to: `n${index + 1}`, kind: 'data' as const })),
};

/** Tidies the app's graph, which saves the positions. Give it only a copy of an app. */
async function withPositions(app: string): Promise<string> {
  rmSync(path.join(app, '.patchbay'), { recursive: true, force: true });
  const { page, close } = await openDesigner(app);
  await page.getByRole('button', { name: /^Tidy/ }).click();
  while (!existsSync(path.join(app, '.patchbay/layout.json'))) await waitUntilIdle(page);
  await close();
  return app;
}

async function appsToOpen(named: string | undefined): Promise<Record<string, string>> {
  if (named) return { 'as it is': named };
  if (!existsSync(corpus)) throw new Error('Name an app to open: npm run bench -- real-app --app FOLDER');
  return {
    'saved positions': await withPositions(copyCorpusApp('voice-assistant')),
    'no positions': copyCorpusApp('voice-assistant'),
  };
}

async function measure(label: string, app: string): Promise<Row[]> {
  const first = await openDesigner(app);
  const url = await serveBareFlow({ ...TEN_NODES, ...(await viewOf(first.page)) });
  await first.close();
  const { ours, bare } = await inTurns(RUNS, {
    async ours() {
      const { ms, close } = await openDesigner(app);
      await close();
      return ms;
    },
    async bare() {
      const page = await newPage();
      const ms = await timeToOpen(page, url, BARE_DRAWN);
      await page.close();
      return ms;
    },
  });
  const needed = existsSync(path.join(app, '.patchbay/layout.json')) ? [] : ['ELK'];
  const needless = Object.entries(HEAVY)
    .filter(([name, asset]) => !needed.includes(name) && first.requests.some((at) => asset.test(new URL(at).pathname)))
    .map(([name]) => name);
  return [
    within(2, `Open (${label}), against 10 bare nodes`, median(ours), median(bare)),
    none('  Monaco or ELK loaded without need', needless),
  ];
}

export async function realApp({ app }: Options): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [label, folder] of Object.entries(await appsToOpen(app))) rows.push(...(await measure(label, folder)));
  return rows;
}
