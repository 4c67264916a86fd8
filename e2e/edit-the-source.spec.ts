import type { Page } from '@playwright/test';
import {
  changeSetting,
  inspectNode,
  inspector,
  propertyText,
  readText,
  saveApp,
  savedGraph,
  setting,
  smallApp,
  unsavedMark,
} from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

const editor = (page: Page) => page.getByRole('textbox', { name: /^Text of / });
const line = (page: Page, text: string) => page.locator('.view-line').filter({ hasText: text });

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

test('goes from a node to its text and back, with one undo history @desktop', async ({ patchbay }) => {
  // One line ends unlike the rest, and has to stay so.
  const original = propertyText().replaceAll('\n', '\r\n').replace('\r\n', '\n');
  const app = smallApp({ 'property.json': original });
  const page = await patchbay.open(app);
  const workers: string[] = [];
  page.on('worker', (worker) => workers.push(worker.url()));
  await inspectNode(page, 'voice');
  await inspector(page).getByRole('button', { name: 'Show in source' }).click();
  await expect(editor(page)).toBeFocused();
  await changeSetting(page, 'params.speed', '2.0');
  await line(page, '"speed": 2.0').click();
  await press(page, 'End');
  await page.keyboard.insertText('5');
  await expect(setting(page, 'params.speed')).toHaveValue('2.05');

  await press(page, 'ControlOrMeta+z');
  await expect(setting(page, 'params.speed')).toHaveValue('2.0');
  await press(page, 'ControlOrMeta+z');
  await expect(line(page, '"speed": 1.0')).toBeVisible();
  await expect(unsavedMark(page)).toBeHidden();

  // The cursor selects on the canvas, and an addon's name is completed.
  await press(page, ...Array(8).fill('ArrowUp'));
  await expect(setting(page, 'Node name')).toHaveValue('ear');
  await press(page, 'End', 'ArrowLeft', 'Backspace', 'Backspace', 'Backspace', 'Control+Space');
  await page.locator('.suggest-widget').getByText('acme_tts').click();
  await expect(setting(page, 'rate')).toHaveValue('16000');
  await expect.poll(() => workers.join()).toContain('json.worker');
  await saveApp(page);
  expect(readText(app)).toBe(original.replace('acme_asr', 'acme_tts'));
  await shot(page, 'source');
  await expectAccessible(page);
});

test('a broken file opens at the fault, and a fix mends the rest', async ({ patchbay }) => {
  const broken = propertyText().replace('"name": "ear",', '"name": "ear"').replace('1.0', '1.0,');
  const app = smallApp({ 'property.json': broken });
  const page = await patchbay.open(app);
  await expect(editor(page)).toBeFocused();
  await expect(line(page, '"name": "ear"')).toBeVisible();
  await expect(page.locator('.squiggly-error').first()).toBeVisible();
  await expect(page.getByRole('alert').filter({ hasText: 'property.json, line 12' })).toBeVisible();
  await shot(page, 'broken');
  await page.keyboard.insertText(',');
  await expect(inspector(page).getByRole('heading', { name: /main|ear/ })).toBeVisible();

  await page.getByRole('tab', { name: /^Problems/ }).click();
  await page
    .getByRole('listitem')
    .filter({ hasText: 'json-syntax' })
    .getByRole('button', { name: /^Remove/ })
    .click();
  await expect(page.getByText('json-syntax')).toBeHidden();
  await saveApp(page);
  expect(savedGraph(app).nodes).toHaveLength(2);

  await page
    .getByRole('button', { name: /^Show in source: property\.json/ })
    .first()
    .click();
  await expect(editor(page)).toBeFocused();
  await expect(line(page, '"extension": "voice"').first()).toBeVisible();
});

test('edits an imported graph as text, and sets the variable that it then needs', async ({ patchbay }) => {
  const graph = '{"nodes": [{"type": "extension", "name": "ear", "addon": "acme_asr", "property": {\n\n}}]}';
  const app = smallApp({
    'property.json': propertyText({ import_uri: 'graphs/main.json' }),
    'graphs/main.json': graph,
  });
  const page = await patchbay.open(app);
  await inspectNode(page, 'ear');
  await page.keyboard.press('ControlOrMeta+e');
  await expect(page.getByRole('textbox', { name: 'Text of graphs/main.json' })).toBeFocused();
  await press(page, 'ArrowDown');
  await page.keyboard.insertText('"region": "${env:ACME_REGION}"');
  await expect(inspector(page).getByRole('group', { name: 'region' })).toContainText(/ACME_REGION\s*unset/);
  await saveApp(page);
  expect(JSON.parse(readText(app, 'graphs/main.json')).nodes[0].property).toEqual({ region: '${env:ACME_REGION}' });

  await page.getByRole('tab', { name: /^Problems/ }).click();
  await page.getByRole('button', { name: 'Set it…' }).click();
  await page.getByRole('dialog').getByLabel('Value').fill('eu');
  await press(page, 'Enter');
  await expect(page.getByText('No problems')).toBeVisible();
  expect(readText(app, '.env')).toContain('ACME_REGION=');
});
