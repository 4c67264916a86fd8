import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { scratchFolder } from '../test/files';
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

test('opens an app from the start screen, and is asked before leaving unsaved work', async ({ patchbay }) => {
  const app = smallApp();
  const page = await patchbay.open();
  const dialog = page.getByRole('dialog');
  await page.getByRole('button', { name: /^Open app/ }).click();
  await dialog.getByLabel('Folder', { exact: true }).fill(path.join(app, 'ten_packages'));
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('button', { name: 'extension' })).toBeVisible();
  await expect(dialog).toContainText('Open lists the apps below this folder.');
  await dialog.getByRole('button', { name: 'Up one folder' }).click();
  await expect(dialog.getByRole('button', { name: 'ten_packages' })).toBeVisible();
  await shot(page, 'folder-picker');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Open', exact: true }).click();

  await inspectNode(page, 'voice');
  await changeSetting(page, 'rate', '8000');
  await expect(unsavedMark(page)).toBeVisible();
  const leaving = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  expect((await leaving).type()).toBe('beforeunload');
  await (await leaving).dismiss();

  const closeApp = async (answer: string) => {
    await page.getByRole('menuitem', { name: 'File' }).click();
    await page.getByRole('menuitem', { name: 'Close app' }).click();
    await page
      .getByRole('dialog', { name: 'Save the changes to small?' })
      .getByRole('button', { name: answer })
      .click();
  };
  await closeApp('Cancel');
  await expect(setting(page, 'rate')).toHaveValue('8000');
  await closeApp('Don’t save');
  const recent = page.getByRole('region', { name: 'Recent' }).getByRole('button', { name: /^small/ });
  await expect(recent).toBeVisible();
  await shot(page, 'start');
  await expectAccessible(page);
  await recent.click();
  await inspectNode(page, 'voice');
  await expect(setting(page, 'rate')).toHaveValue('16000');
  expect(readText(app)).toBe(propertyText());
});

test('looks at the sample, then makes a new app from the cascade template', async ({ patchbay }) => {
  const folder = scratchFolder();
  const page = await patchbay.open();
  await page.getByRole('button', { name: /^Open the sample/ }).click();
  await inspectNode(page, 'main_control');
  await page.getByRole('menuitem', { name: 'File' }).click();
  await page.getByRole('menuitem', { name: 'New app…' }).click();
  await page.getByRole('dialog').getByLabel('Name').fill('help_desk');
  await page.getByLabel('Location').fill(folder);
  await shot(page, 'new-app');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByRole('banner')).toContainText('help_desk');
  await inspectNode(page, 'tts');
  expect(existsSync(path.join(folder, 'help_desk/property.json'))).toBe(true);
});

test('reviews the diff, undoes, reverts and saves, with a second window in step', async ({ patchbay, context }) => {
  const app = smallApp();
  const page = await patchbay.open(app);
  const other = await context.newPage();
  await other.goto(patchbay.url!);
  await inspectNode(other, 'voice');
  await inspectNode(page, 'voice');
  await changeSetting(page, 'params.speed', '1.50');
  await expect(setting(other, 'params.speed')).toHaveValue('1.50');
  await other.getByRole('button', { name: /^Undo/ }).click();
  await expect(unsavedMark(page)).toBeHidden();
  await other.close();
  await page.getByRole('button', { name: /^Redo/ }).click();

  await unsavedMark(page).click();
  const review = page.getByRole('dialog', { name: 'Unsaved changes' });
  await expect(review.getByRole('deletion')).toHaveText(['"speed": 1.0']);
  await expect(review.getByRole('insertion')).toHaveText(['"speed": 1.50']);
  await shot(page, 'review');
  await expectAccessible(page);
  await review.getByRole('button', { name: 'Revert to saved' }).click();
  await expect(setting(page, 'params.speed')).toHaveValue('1.0');

  // What is still being typed is saved too.
  await setting(page, 'params.speed').fill('2.0');
  await page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => readText(app)).toBe(propertyText().replace('"speed": 1.0', '"speed": 2.0'));
});

test('keeps edits through an outside change and a crash', async ({ patchbay }) => {
  const app = smallApp();
  const file = path.join(app, 'property.json');
  let page = await patchbay.open(app);
  await inspectNode(page, 'voice');
  writeFileSync(file, propertyText().replace('1.0', '3.0'));
  await expect(setting(page, 'params.speed')).toHaveValue('3.0');

  await changeSetting(page, 'params.speed', '4.0');
  await expect(unsavedMark(page)).toBeVisible();
  writeFileSync(file, propertyText().replace('1.0', '5.0'));
  await page.getByRole('button', { name: 'Compare…' }).click();
  const conflict = page.getByRole('dialog', { name: 'property.json changed on disk' });
  await expect(conflict.getByRole('deletion')).toHaveText(['"speed": 5.0']);
  await expect(conflict.getByRole('insertion')).toHaveText(['"speed": 4.0']);
  await shot(page, 'conflict');
  await conflict.getByRole('button', { name: 'Keep my version' }).click();
  await saveApp(page);
  expect(readText(app)).toContain('"speed": 4.0');

  await changeSetting(page, 'rate', '8000');
  await unsavedMark(page).click();
  await expect(page.getByRole('insertion').filter({ hasText: '8000' })).toBeVisible();
  await patchbay.stop('SIGKILL');
  page = await patchbay.open(app);
  await expect(page.getByText('Unsaved edits from your last session were recovered.')).toBeVisible();
  await expectAccessible(page);
  await saveApp(page);
  expect(savedGraph(app).nodes[1].property.rate).toBe(8000);
});

test('a save that fails says why and keeps the edits', async ({ patchbay }) => {
  const app = smallApp();
  const page = await patchbay.open(app);
  await inspectNode(page, 'voice');
  await changeSetting(page, 'rate', '8000');
  chmodSync(path.join(app, 'property.json'), 0o444);
  await page.keyboard.press('ControlOrMeta+s');
  const failure = page.getByRole('alert').filter({ hasText: 'Your edits are still here' });
  await expect(failure).toContainText('property.json');
  await expect(setting(page, 'rate')).toHaveValue('8000');
  await shot(page, 'save-failed');
  chmodSync(path.join(app, 'property.json'), 0o644);
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(failure).toBeHidden();
  await expect.poll(() => savedGraph(app).nodes[1].property.rate).toBe(8000);
});

test('closing the window with unsaved work asks first @desktop-only', async ({ patchbay }) => {
  const app = smallApp();
  const page = await patchbay.open(app);
  await inspectNode(page, 'voice');
  await changeSetting(page, 'rate', '8000');
  await expect(unsavedMark(page)).toBeVisible();
  await patchbay.electron!.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.close());
  const closed = page.waitForEvent('close');
  await page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click();
  await closed;
  expect(savedGraph(app).nodes[1].property.rate).toBe(8000);
});

test('upgrades an old app after seeing the diff', async ({ patchbay }) => {
  const nodes = [{ type: 'extension', name: 'ear', addon: 'acme_asr' }];
  const app = smallApp({ 'property.json': { _ten: { predefined_graphs: [{ name: 'main', nodes }] } } });
  const page = await patchbay.open(app);
  await page.getByRole('button', { name: 'Upgrade to the current format…' }).click();
  await expect(page.getByRole('deletion').first()).toContainText('"_ten"');
  await shot(page, 'upgrade');
  await page.getByRole('button', { name: 'Upgrade', exact: true }).click();
  await expect(page.getByText('This app is in an older format')).toBeHidden();
  await saveApp(page);
  expect(savedGraph(app).nodes).toEqual(nodes);
});

test('fetches an imported graph only after agreeing to it', async ({ patchbay }) => {
  let requests = 0;
  const server = createServer((_, response) => {
    requests++;
    response.end(JSON.stringify({ nodes: [{ type: 'extension', name: 'remote_ear', addon: 'acme_asr' }] }));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graph.json`;
    const page = await patchbay.open(smallApp({ 'property.json': propertyText({ import_uri: url }) }));
    await expect(page.getByText(`This app imports ${url}`)).toBeVisible();
    expect(requests).toBe(0);
    await page.getByRole('button', { name: 'Fetch it', exact: true }).click();
    await expect(inspector(page).getByRole('button', { name: /^remote_ear/ })).toBeVisible();
  } finally {
    server.close();
  }
});

test('opens a dropped folder, which is not trusted until the user says so @desktop-only', async ({ patchbay }) => {
  const app = smallApp();
  const page = await patchbay.open();
  await expect(page.getByText('Or drop a folder')).toBeVisible();
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [app], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  }
  await inspectNode(page, 'voice');

  const command = page.getByRole('option', { name: /^Trust this folder/ });
  await page.keyboard.press('F1');
  await command.click();
  await expect(page.getByRole('dialog', { name: 'Trust this folder?' })).toContainText(app);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Trust and continue' }).click();
  await page.reload();
  await inspectNode(page, 'voice');
  await page.keyboard.press('F1');
  await expect(page.getByRole('option', { name: /^Close app/ })).toBeVisible();
  await expect(command).toBeHidden();
});
