import { copySample } from '../test/files';
import {
  answer,
  canvas,
  choose,
  command,
  drawn,
  node,
  nodeMenu,
  nodes,
  position,
  selectNode,
  showGraph,
  tangles,
  wire,
  wires,
} from './support/canvas';
import { propertyText, readText, saveApp, savedGraph, smallApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

test('copying nodes into another graph, and comparing the two', async ({ patchbay, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const app = copySample();
  const page = await patchbay.open(app);
  await drawn(page);
  await selectNode(page, 'main_control');
  await selectNode(page, 'llm', { modifiers: ['Shift'] });
  await page.keyboard.press('ControlOrMeta+C');
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(clipboard).toContain('main_control');
  const copied = JSON.parse(await clipboard());
  expect(copied.nodes.map(({ name }: any) => name)).toEqual(['main_control', 'llm']);

  await page.getByRole('button', { name: 'New graph' }).click();
  await page.getByRole('menuitem', { name: 'New empty graph' }).click();
  await answer(page, 'draft');
  await drawn(page, 'draft');
  await canvas(page).click({ position: { x: 60, y: 60 } });
  await page.keyboard.press('ControlOrMeta+V');
  await expect(wire(page, 'main_control', 'llm', 'chat_completion')).toBeAttached();
  await drawn(page);
  await page.keyboard.press('ControlOrMeta+D');
  await expect(nodes(page)).toHaveCount(4);
  expect(await tangles(page)).toEqual([]);
  await page.keyboard.press('Delete');
  await expect(nodes(page)).toHaveCount(2);

  await page.evaluate(() => navigator.clipboard.writeText('a shopping list'));
  await page.keyboard.press('ControlOrMeta+V');
  await expect(page.getByRole('alert')).toContainText(/JSON/);
  await page.getByRole('button', { name: 'Dismiss' }).click();
  const voice = { type: 'extension', name: 'tts', addon: 'espeak_tts' };
  await page.evaluate((text) => navigator.clipboard.writeText(text), JSON.stringify({ nodes: [voice] }));
  await command(page, 'Paste');
  await expect(node(page, 'tts')).toContainText('espeak_tts');

  await showGraph(page, 'voice_agent');
  await command(page, 'Compare with another graph');
  await choose(page, 'draft');
  await expect(node(page, 'stt')).toHaveAttribute('data-change', 'removed');
  await expect(node(page, 'tts')).toHaveAttribute('data-change', 'changed');
  await expect(node(page, 'llm')).not.toHaveAttribute('data-change');
  await expect(wire(page, 'stt', 'main_control', 'asr_result')).toHaveAttribute('data-change', 'removed');
  await expect(page.getByRole('region', { name: 'Differences' })).toContainText(/"flite_tts".*"espeak_tts"/);
  await shot(page, 'compare');
  await expectAccessible(page);
  await selectNode(page, 'llm');
  await page.keyboard.press('Delete');
  await page.getByRole('button', { name: 'Swap the two' }).click();
  await expect(node(page, 'stt')).toHaveAttribute('data-change', 'added');
  await page.getByRole('button', { name: 'Close comparison' }).click();
  await drawn(page, 'voice_agent');
  await expect(nodes(page)).toHaveCount(5);
});

test('making graphs from templates, then renaming, duplicating and deleting them', async ({ patchbay }) => {
  const app = smallApp({ 'property.json': { ten: {} } });
  const page = await patchbay.open(app);
  await page.getByRole('button', { name: 'New cascade graph' }).click();
  await answer(page, 'first');
  // This app has no controller or transport yet.
  await page.getByRole('button', { name: 'Go ahead' }).click();
  await expect(wire(page, 'stt', 'main_control', 'asr_result')).toBeAttached();
  await command(page, 'New realtime graph');
  await page.getByRole('dialog').getByLabel('Name').fill('first');
  await expect(page.getByRole('alert')).toHaveText('There is already a graph named first.');
  await answer(page, 'second');
  await page.getByRole('button', { name: 'Go ahead' }).click();
  await expect(node(page, 'v2v')).toBeVisible();

  const list = page.getByRole('list', { name: 'Graphs' });
  const graphMenu = async (graph: string, item: string) => {
    await list.getByRole('button', { name: graph, exact: true }).click({ button: 'right' });
    await page.getByRole('menu').getByText(item).click();
  };
  await drawn(page, 'second');
  await selectNode(page, 'v2v');
  const laidOut = await position(page, 'v2v');
  await page.keyboard.press('ControlOrMeta+ArrowDown');
  await expect.poll(() => position(page, 'v2v')).not.toBe(laidOut);
  const placed = await position(page, 'v2v');
  await graphMenu('second', 'Rename graph');
  await answer(page, 'live');
  await drawn(page, 'live');
  expect(await position(page, 'v2v')).toBe(placed);
  await graphMenu('live', 'Duplicate graph');
  await answer(page, 'spare');
  await drawn(page, 'spare');
  await graphMenu('spare', 'Starts with the app');
  await graphMenu('first', 'Delete graph');
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await drawn(page, 'live');
  await saveApp(page);
  const saved = JSON.parse(readText(app)).ten.predefined_graphs;
  expect(saved.map(({ name, auto_start }: any) => [name, auto_start === true])).toEqual([
    ['live', false],
    ['spare', true],
  ]);
});

test('folding nodes into a subgraph, going in and out, and seeing what a selector matches', async ({ patchbay }) => {
  const graph = {
    nodes: [
      ...['ear', 'left_voice', 'right_voice', 'filter', 'notes'].map((name) => ({
        type: 'extension',
        name,
        addon: 'relay',
      })),
      { type: 'selector', name: 'voices', filter: { field: 'name', operator: 'regex', value: '_voice$' } },
    ],
    connections: [
      { extension: 'ear', data: [{ name: 'line', dest: [{ selector: 'voices' }, { extension: 'filter' }] }] },
      { extension: 'filter', data: [{ name: 'kept', dest: [{ extension: 'notes' }] }] },
    ],
  };
  const app = smallApp({ 'property.json': propertyText(graph) });
  const page = await patchbay.open(app);
  await drawn(page);
  await expect(node(page, 'voices')).toContainText('left_voice, right_voice');
  await selectNode(page, 'voices');
  await expect(page.locator('[data-relation="match"] .card-name')).toHaveText(['left_voice', 'right_voice']);

  const [first, last] = [(await node(page, 'filter').boundingBox())!, (await node(page, 'notes').boundingBox())!];
  await page.keyboard.press('Escape');
  await page.keyboard.down('Shift');
  await page.mouse.move(last.x + last.width + 12, last.y + last.height + 12);
  await page.mouse.down();
  await page.mouse.move(first.x + 20, first.y + 20, { steps: 4 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await expect(page.locator('.card.selected .card-name')).toHaveText(['filter', 'notes']);
  await nodeMenu(page, 'filter', 'Make subgraph');
  await answer(page, 'archive');
  await expect(wire(page, 'ear', 'archive', 'line')).toBeAttached();
  await shot(page, 'subgraph');

  await node(page, 'archive').locator('.card-icon').dblclick();
  await drawn(page, 'archive');
  await expect(nodes(page)).toHaveCount(2);
  await expect(wires(page)).toHaveCount(1);
  await expect(node(page, 'filter').getByRole('img', { name: 'Exposed to the parent graph' })).toBeVisible();
  await nodeMenu(page, 'notes', 'Expose a message');
  await choose(page, 'summary', /summary Data out/);
  await page.getByRole('navigation').getByRole('button', { name: 'main' }).click();
  await node(page, 'archive').getByRole('button', { name: '1 more' }).click();
  await expect(node(page, 'archive')).toContainText('summary');
  await saveApp(page);
  expect(savedGraph(app).nodes).toContainEqual(expect.objectContaining({ type: 'subgraph', name: 'archive' }));
});
