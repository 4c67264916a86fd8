import { changeSetting, inspector, propertyText, SMALL_GRAPH, saveApp, savedGraph, smallApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

test('follows a problem to a wire that does not fit, and mends it with a conversion', async ({ patchbay }) => {
  const app = smallApp();
  const page = await patchbay.open(app);
  const panel = inspector(page);
  await page.getByRole('tab', { name: /^Problems\s*1/ }).click();
  await page.getByRole('button', { name: /msg-incompatible/ }).click();
  await expect(panel.getByRole('alert')).toContainText('text is not sent, but the receiver requires it');
  await expect(panel.getByRole('row', { name: /^does not fit\s*text – string\*$/ })).toBeVisible();
  await expect(panel.getByRole('row', { name: 'words string* –' })).toBeVisible();
  await expect(panel.getByRole('button', { name: /property\.json:\d+ dest of ear/ })).toBeVisible();
  await shot(page, 'misfit');
  await expectAccessible(page);

  await panel.getByRole('button', { name: 'Add rule' }).click();
  await expect(panel.getByText('The message fits.')).toBeVisible();
  await panel.getByLabel('Keep the original fields').uncheck();
  await changeSetting(page, 'Sample to convert', '{"words": "Hello"}');
  await expect(panel.getByRole('figure', { name: 'After' })).toContainText('{ "text": "Hello" }');
  await expect(page.getByRole('button', { name: /msg-incompatible/ })).toBeHidden();
  await shot(page, 'conversion');
  await expectAccessible(page);
  await saveApp(page);
  expect(savedGraph(app).connections[0].data[0].dest[0].msg_conversion).toMatchObject({
    type: 'per_property',
    rules: [{ path: 'text', conversion_mode: 'from_original', original_path: 'words' }],
  });
});

test('finds one wire among two hundred in the table, and disconnects it', async ({ patchbay }) => {
  const names = Array.from({ length: 40 }, (_, index) => `listener_${index}`);
  const nodes = [SMALL_GRAPH.nodes[0], ...names.map((name) => ({ type: 'extension', name, addon: 'acme_tts' }))];
  const messages = ['flush', 'stop', 'pause', 'resume', 'mute'];
  const connections = [
    { extension: 'ear', cmd: [{ names: messages, dest: names.map((extension) => ({ extension })) }] },
  ];
  const page = await patchbay.open(smallApp({ 'property.json': propertyText({ nodes, connections }) }));
  await page.getByRole('tab', { name: 'Connections' }).click();
  const rows = page.getByRole('table', { name: 'Connections' }).getByRole('row');
  await expect(page.getByText('200 of 200')).toBeVisible();
  await rows.first().getByRole('button', { name: 'To' }).click();
  expect(await rows.count()).toBeLessThan(60);

  await page.getByRole('searchbox', { name: 'Filter connections' }).fill('listener_37 pause');
  await expect(rows).toHaveCount(2);
  await rows.last().click();
  await expect(inspector(page).getByRole('button', { name: /dest of ear, in names/ })).toBeVisible();
  await inspector(page).getByRole('button', { name: 'Disconnect' }).click();
  await expect(page.getByText('0 of 199')).toBeVisible();
});
