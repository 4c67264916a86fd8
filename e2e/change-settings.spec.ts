import {
  changeSetting,
  inspectNode,
  inspector,
  propertyText,
  readText,
  SMALL_GRAPH,
  saveApp,
  savedGraph,
  setting,
  smallApp,
} from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

test('sets up a voice whose schema declares almost nothing', async ({ patchbay }) => {
  const app = smallApp();
  const page = await patchbay.open(app);
  const row = (name: string) => inspector(page).getByRole('group', { name, exact: true });
  const choose = async (button: string, item: string | RegExp) => {
    await inspector(page).getByRole('button', { name: button, exact: true }).click();
    await page.getByRole('menuitem', { name: item }).click();
  };
  await inspectNode(page, 'voice');

  await expect(row('rate')).toContainText('default');
  await changeSetting(page, 'rate', '0.5');
  await expect(row('rate').getByRole('alert')).toContainText('whole number');
  await changeSetting(page, 'rate', '24000');
  await expect(row('rate')).toContainText('own');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(row('rate')).toContainText('default');
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect(row('rate')).toContainText('own');
  await choose('Actions for rate', 'Reset to the default');
  await expect(setting(page, 'rate')).toHaveValue('16000');
  await row('dump').getByRole('switch').click();

  await expect(row('params.voice')).toContainText('suggested');
  await choose('Suggestions for params.voice', /alto.*basic\.json/);
  await choose('Actions for params.voice', 'Take from an environment variable…');
  await page.getByRole('dialog').getByLabel('Variable').fill('ACME_VOICE');
  await page.keyboard.press('Enter');
  await expect(row('params.voice')).toContainText(/ACME_VOICE\s*optional/);

  await changeSetting(page, 'params.api_key', 'my-own-key');
  await expect(row('params.api_key')).toContainText(/ACME_TTS_API_KEY\s*set/);
  expect(readText(app, '.env')).toMatch(/^ACME_TTS_API_KEY=["']?my-own-key/m);

  await inspector(page).getByRole('button', { name: 'Add setting to params' }).click();
  await expect(setting(page, 'Name of the new setting')).toBeFocused();
  await page.keyboard.type('region\n');
  await expect(setting(page, 'params.region')).toBeFocused();
  await page.keyboard.type('eux');
  await page.keyboard.press('Backspace');
  await page.keyboard.press('Enter');
  expect(await page.content()).not.toMatch(/my-own-key|test-secret/);
  await shot(page, 'settings');
  await expectAccessible(page);

  await saveApp(page);
  expect(savedGraph(app).nodes[1].property).toEqual({
    dump: true,
    params: { speed: 1, voice: '${env:ACME_VOICE|alto}', api_key: '${env:ACME_TTS_API_KEY}', region: 'eu' },
  });
  expect(readText(app)).toContain('"speed": 1.0');

  await inspector(page).getByRole('tab', { name: 'Messages' }).click();
  await inspector(page).getByRole('region', { name: 'Receives' }).getByText('line').click();
  await expect(inspector(page).getByText('string, required')).toBeVisible();
  await shot(page, 'node-messages');
  await expectAccessible(page);
});

test('moves a written secret to .env, sets a subgraph’s property and widens a selector', async ({ patchbay }) => {
  const [ear] = SMALL_GRAPH.nodes;
  const app = smallApp({
    'property.json': propertyText({
      nodes: [
        { ...ear, property: { token: 'written-in-the-file' } },
        { type: 'subgraph', name: 'mouth', graph: { import_uri: 'mouth.json' } },
        { type: 'selector', name: 'all', filter: { field: 'name', operator: 'regex', value: '^e' } },
      ],
    }),
    'mouth.json': {
      nodes: [{ type: 'extension', name: 'voice', addon: 'acme_tts' }],
      exposed_properties: [{ name: 'rate', extension: 'voice' }],
    },
  });
  const page = await patchbay.open(app);
  await inspector(page).getByRole('switch', { name: 'Start with the app' }).click();
  await inspectNode(page, 'all');
  const matches = inspector(page).getByRole('region', { name: 'Matches' }).getByRole('button');
  await expect(matches).toHaveText([/^ear/]);
  await changeSetting(page, 'Value to match', '^(e|m)');
  await expect(matches).toHaveText([/^ear/, /^mouth/]);
  await shot(page, 'selector');
  await expectAccessible(page);

  await inspectNode(page, 'mouth');
  await expect(setting(page, 'rate')).toHaveValue('16000');
  await changeSetting(page, 'rate', '8000');
  await shot(page, 'subgraph');
  await page.reload();
  await inspectNode(page, 'ear');
  await expect(inspector(page).getByText('This secret is written in the file.')).toBeVisible();
  expect(await page.content()).not.toContain('written-in-the-file');
  await inspector(page).getByRole('button', { name: 'Move to .env' }).click();
  await expect(inspector(page).getByText('ACME_ASR_TOKEN')).toBeVisible();
  await changeSetting(page, 'Node name', 'ears');
  await expect(setting(page, 'Node name')).toHaveValue('ears');
  await saveApp(page);

  expect(readText(app, '.env')).toContain('written-in-the-file');
  expect(readText(app)).not.toContain('"auto_start": true');
  expect(savedGraph(app).nodes).toMatchObject([
    { name: 'ears', property: { token: '${env:ACME_ASR_TOKEN}' } },
    { property: { rate: 8000 } },
    { filter: { value: '^(e|m)' } },
  ]);
});
