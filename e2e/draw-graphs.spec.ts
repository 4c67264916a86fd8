import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { copyCorpusApp, copySample, corpus, noCorpus, someOf } from '../test/files';
import {
  canvas,
  centre,
  command,
  drawn,
  dropAt,
  emptySpot,
  grab,
  node,
  nodeMenu,
  nodes,
  port,
  position,
  renameNode,
  search,
  selectNode,
  showGraph,
  tangles,
  wire,
  wires,
} from './support/canvas';
import { propertyText, readText, saveApp, smallApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

test('the graphs of the example apps draw, with no wire under a card', async ({ patchbay }) => {
  test.skip(noCorpus);
  const examples = path.join(corpus, 'current/agents/examples');
  const apps = readdirSync(examples)
    .flatMap((name) => [path.join(examples, name), path.join(examples, name, 'tenapp')])
    .filter((app) => existsSync(path.join(app, 'property.json')));
  const page = await patchbay.open(apps[0]);
  let count = 0;
  for (const app of someOf(apps)) {
    if (app !== apps[0]) {
      await page.keyboard.press('ControlOrMeta+O');
      await page.getByRole('textbox', { name: 'Folder' }).fill(app);
      await page.getByRole('button', { name: 'Open', exact: true }).click();
    }
    await expect(page.getByRole('heading', { level: 1 })).toHaveAttribute('title', realpathSync(app));
    for (const { name, graph } of JSON.parse(readText(app)).ten.predefined_graphs) {
      await showGraph(page, name);
      await expect(nodes(page), `${app} ${name}`).toHaveCount(new Set(graph.nodes.map((n: any) => n.name)).size);
      await expect(wires(page).first()).toBeAttached();
      expect(await tangles(page), `${app} ${name}`).toEqual([]);
      count++;
    }
  }
  expect(apps).toHaveLength(26);
  expect(count).toBeGreaterThan(someOf(apps).length);
});

test('deleting the weather tool from voice-assistant leaves its other nine wires', async ({ patchbay }) => {
  test.skip(noCorpus);
  const app = copyCorpusApp('voice-assistant');
  let page = await patchbay.open(app);
  await drawn(page, 'voice_assistant');
  await expect(nodes(page)).toHaveCount(8);
  await expect(wires(page, 'declared')).toHaveCount(10);
  await expect(node(page, 'agora_rtc')).toContainText('Not installed');
  await shot(page, 'voice-assistant');

  await nodeMenu(page, 'weatherapi_tool_python', 'Delete');
  await saveApp(page);
  page = await patchbay.open(app);
  await expect(nodes(page)).toHaveCount(7);
  await expect(wires(page, 'declared')).toHaveCount(9);
});

test('reading the sample, rearranging it, and finding it so on the next day', async ({ patchbay }) => {
  const app = copySample();
  let page = await patchbay.open(app);
  await drawn(page);
  const lefts = await Promise.all(
    ['agora_rtc', 'stt', 'main_control', 'tts'].map(async (name) => (await centre(node(page, name))).x),
  );
  expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
  await expect(wire(page, 'main_control', 'agora_rtc', 'flush').locator('.wire-line')).toHaveCSS(
    'stroke-dasharray',
    '6px, 4px',
  );
  await shot(page, 'sample');
  const width = async () => (await node(page, 'tts').boundingBox())!.width;
  const narrow = await width();
  await page.getByRole('button', { name: 'Maximise or restore the canvas' }).click();
  await expect.poll(width).toBeGreaterThan(narrow * 1.2);
  await page.getByRole('button', { name: 'Maximise or restore the canvas' }).click();
  await expect.poll(width).toBeCloseTo(narrow, 0);

  await selectNode(page, 'stt');
  await expect(node(page, 'agora_rtc')).toHaveAttribute('data-relation', 'feeds');
  await expect(node(page, 'main_control')).toHaveAttribute('data-relation', 'fed');
  await expect(node(page, 'tts')).not.toHaveAttribute('data-relation');
  await expect(port(page, 'stt', 'out', 'error')).toHaveCount(0);
  await node(page, 'stt').getByRole('button', { name: /more/ }).click();
  await expect(port(page, 'stt', 'out', 'error')).toBeVisible();
  await shot(page, 'unfolded');
  await expectAccessible(page);
  expect(existsSync(path.join(app, '.patchbay'))).toBe(false);

  const tidy = await position(page, 'main_control');
  await grab(page, node(page, 'main_control').locator('.card-icon'));
  await dropAt(page, await emptySpot(page));
  const moved = await position(page, 'main_control');
  expect(moved).not.toBe(tidy);
  await expect.poll(() => tangles(page)).toEqual([]);
  await shot(page, 'moved');
  await expect.poll(() => existsSync(path.join(app, '.patchbay/layout.json'))).toBe(true);

  page = await patchbay.open(app);
  await drawn(page);
  expect(await position(page, 'main_control')).toBe(moved);
  expect(await tangles(page)).toEqual([]);
  expect(page.workers().filter((worker) => worker.url().includes('elk'))).toEqual([]);
  await command(page, 'Tidy layout');
  await expect.poll(() => position(page, 'main_control')).toBe(tidy);
  await page.getByRole('button', { name: 'Undo: Tidy layout' }).click();
  await expect.poll(() => position(page, 'main_control')).toBe(moved);

  await renameNode(page, 'stt', 'ears');
  await grab(page, node(page, 'main_control').locator('.card-icon'));
  await dropAt(page, await emptySpot(page));
  await expect.poll(() => position(page, 'main_control')).not.toBe(moved);
  await page.getByRole('button', { name: 'Undo: Move main_control' }).click();
  await expect.poll(() => position(page, 'main_control')).toBe(moved);
  await page.getByRole('button', { name: /^Undo: Rename/ }).click();
  await expect(node(page, 'stt')).toBeVisible();

  const exported = async (format: string) => {
    const [download] = await Promise.all([page.waitForEvent('download'), command(page, `Export as ${format}`)]);
    return readFileSync(await download.path());
  };
  expect(String(await exported('SVG'))).toMatch(/^<svg[\s\S]*>flite_tts<[\s\S]*>tts_text_input</);
  expect(String(await exported('Mermaid'))).toMatch(/^flowchart LR[\s\S]*tts_text_input/);
  const png = await exported('PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBeGreaterThan(1500);
});

test('a graph of a thousand nodes can be worked on while it is laid out, and the layout cancelled', async ({
  patchbay,
}) => {
  const names = Array.from({ length: 1000 }, (_, index) => `n${index}`);
  const graph = {
    nodes: names.map((name) => ({ type: 'extension', name, addon: 'acme_tts' })),
    connections: names.map((extension, index) => ({
      extension,
      data: [1, 37].map((step) => ({ name: `by${step}`, dest: [{ extension: names[(index * step + 1) % 1000] }] })),
    })),
  };
  const page = await patchbay.open(smallApp({ 'property.json': propertyText(graph) }));
  await expect(page.getByRole('progressbar', { name: 'Laying out 1000 nodes' })).toBeVisible();
  await nodes(page).first().locator('.card-icon').click();
  await expect(page.locator('[data-node].selected')).toHaveCount(1);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await drawn(page);
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('elk'))).toEqual([]);
  expect(await nodes(page).count()).toBeLessThan(100);
  await expect(canvas(page).getByRole('img', { name: 'Minimap' })).toBeVisible();

  await search(page, 'n777');
  await expect(page.getByRole('dialog').getByRole('option', { selected: true })).toContainText('n777');
  await page.keyboard.press('Enter');
  await expect(node(page, 'n777')).toBeInViewport();
  await shot(page, 'large');
});
