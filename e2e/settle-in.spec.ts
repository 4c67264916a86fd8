import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { copySample } from '../test/files';
import { centre, choose, command, drawn, node, popupsClosed, search, selectWire, wire } from './support/canvas';
import { inspector, readText, smallApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { linesOf, say, startRun } from './support/run';

function twoGraphs() {
  const graph = (name: string, node: string, params: unknown) => ({
    name,
    graph: {
      nodes: [
        { type: 'extension', name: 'ear', addon: 'acme_asr' },
        { type: 'extension', name: node, addon: 'acme_tts', property: { params } },
      ],
      connections: [{ extension: 'ear', cmd: [{ name: `${name}_bell`, dest: [{ extension: node }] }] }],
    },
  });
  const graphs = [
    graph('day', 'voice', { voice: 'tenor' }),
    graph('night', 'whisper', { voice: 'contralto', api_key: 'hunter2' }),
  ];
  return smallApp({ 'property.json': { ten: { predefined_graphs: graphs } } });
}

test('searching all graphs, and finding the window as it was left', async ({ patchbay }) => {
  const app = twoGraphs();
  let page = await patchbay.open(app);
  await drawn(page, 'day');
  await search(page, 'hunter2');
  await expect(page.getByRole('dialog')).toContainText('Nothing matches');
  await page.getByRole('dialog').getByRole('combobox').fill('voice');
  await shot(page, 'search');
  await expectAccessible(page);
  await choose(page, 'contralto', /params\.voice = contralto/);
  await drawn(page, 'night');
  await expect(node(page, 'whisper')).toHaveClass(/selected/);
  await page.getByRole('button', { name: 'Search', exact: true }).click();
  await choose(page, 'day_bell');
  await expect(wire(page, 'ear', 'voice', 'day_bell')).toHaveClass(/selected/);
  await page.getByRole('button', { name: 'Graph: day' }).click();
  await page.getByRole('menuitemcheckbox', { name: 'night' }).click();
  await popupsClosed(page);

  const width = async () => Math.round((await inspector(page).boundingBox())!.width);
  const before = await width();
  const { x, y } = await centre(page.getByRole('separator', { name: 'Resize: Inspector' }));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 100, y, { steps: 3 });
  await page.mouse.up();
  await expect.poll(width).toBe(before + 100);
  await page.keyboard.press('ControlOrMeta+J');
  await command(page, 'Minimap');
  await expect(page.getByRole('img', { name: 'Minimap' })).toBeVisible();

  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await page.getByRole('menuitem', { name: 'View' }).click();
  await shot(page, 'menu');
  await page.getByRole('menuitemcheckbox', { name: 'Theme: light' }).click();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await command(page, 'Language: 简体中文');
  await expect(page.getByRole('menuitem', { name: '文件' })).toBeVisible();
  await shot(page, 'chinese');
  // Settings are written in the order in which they were made, and the language was the last.
  await expect.poll(() => readText(patchbay.home, 'config/preferences.json')).toContain('"zh"');

  page = await patchbay.open(app);
  await expect(page.getByRole('application')).toHaveAccessibleName('画布：night');
  await command(page, 'English');
  await drawn(page, 'night');
  expect(Math.abs((await width()) - before - 100)).toBeLessThan(3);
  const dock = page.getByRole('region', { name: 'Panels' });
  await expect(dock.getByRole('tabpanel')).toHaveCount(0);
  await dock.getByRole('tab', { name: 'Problems' }).click();
  await expect.poll(async () => (await dock.boundingBox())!.height).toBeGreaterThan(200);
});

test('losing the connection says so', async ({ patchbay, context }) => {
  let cut = () => {};
  await context.routeWebSocket(/./, (socket) => {
    socket.connectToServer();
    cut = () => void socket.close();
  });
  const page = await patchbay.open(twoGraphs());
  await drawn(page);
  cut();
  const banner = page.getByRole('alert').filter({ hasText: 'If it still runs, reload' });
  await banner.getByRole('button', { name: 'Reload' }).click();
  await expect(banner).toBeHidden();
  await drawn(page, 'day');
});

test('the native menu runs the same commands @desktop-only', async ({ patchbay }) => {
  const page = await patchbay.open(twoGraphs());
  await drawn(page);
  const click = (label: string) =>
    patchbay.electron!.evaluate(({ Menu }, label) => {
      const items = Menu.getApplicationMenu()!.items.flatMap(({ submenu }) => submenu?.items ?? []);
      const item = items.find((candidate) => candidate.label === label && candidate.enabled);
      item?.click();
      return item !== undefined;
    }, label);
  expect(await click('Duplicate')).toBe(false);
  await expect.poll(() => click('Select all')).toBe(true);
  await expect.poll(() => click('Duplicate')).toBe(true);
  await expect(page.locator('[data-node]')).toHaveCount(4);
  await expect(page.getByRole('menubar')).toHaveCount(0);

  await expect.poll(() => click('Theme: dark')).toBe(true);
  await expect.poll(() => click('Theme: dark ✓')).toBe(true);
  await expect.poll(() => click('Language: 简体中文')).toBe(true);
  await expect.poll(() => click('语言：简体中文 ✓')).toBe(true);
});

test('watching a run on the canvas', async ({ patchbay }) => {
  const app = copySample();
  // No reading of the code can tell where a message with a computed destination goes.
  const source = path.join(app, 'ten_packages/extension/main_control/src/index.ts');
  writeFileSync(source, readFileSync(source, 'utf8').replace("'agora_rtc'", "['agora', 'rtc'].join('_')"));
  const page = await patchbay.open(app);
  await drawn(page);
  await startRun(page);
  await expect(node(page, 'tts')).toContainText('Running');
  await expect(node(page, 'agora_rtc')).toContainText('Stand-in');
  await say(page, 'Hello');
  await expect(linesOf(page, 'assistant').last()).toContainText('script');
  await expect(wire(page, 'main_control', 'llm', 'chat_completion').locator('text')).toHaveText('1');
  await expect(wire(page, 'tts', 'agora_rtc', 'pcm_frame').locator('text')).toHaveText(/\d/);
  await expect(node(page, 'tts')).toContainText(/\d+ sent with no route/);
  await expect(wire(page, 'main_control', 'agora_rtc', 'flush')).toHaveAttribute('data-origin', 'observed');
  await selectWire(page, 'main_control', 'agora_rtc', 'flush');
  await expect(inspector(page)).toContainText('Seen only at run time');
  await shot(page, 'live');
  await expectAccessible(page);
});
