import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { writeFiles } from '../test/files';
import { changeSetting, inspectNode, propertyText, readText, saveApp, smallApp, unsavedMark } from './support/panels';
import { expect, shot, test } from './support/patchbay';

test('Compare follows a file that changes again', async ({ patchbay }) => {
  const app = smallApp();
  const writeOutside = (speed: string) =>
    writeFileSync(path.join(app, 'property.json'), propertyText().replace('1.0', speed));
  const page = await patchbay.open(app);
  await inspectNode(page, 'voice');
  await changeSetting(page, 'params.speed', '2.0');
  await expect(unsavedMark(page)).toBeVisible();
  writeOutside('3.0');
  await page.getByRole('button', { name: 'Compare…' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('deletion')).toHaveText(['"speed": 3.0']);
  await expect(dialog.getByText('The file changed again')).toBeHidden();

  writeOutside('4.0');
  await expect(dialog.getByRole('deletion')).toHaveText(['"speed": 4.0']);
  await expect(dialog.getByText('The file changed again')).toBeVisible();
  await shot(page, 'changed-again');
  await dialog.getByRole('button', { name: 'Keep my version' }).click();
  await expect(dialog).toBeHidden();
  await saveApp(page);
  expect(readText(app)).toContain('"speed": 2.0');
});

test('says when unsaved edits are not safe: no crash copy, a silent backend, or none', async ({
  patchbay,
  context,
}) => {
  let cut = false;
  await context.clock.install();
  await context.routeWebSocket(/socket/, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((message) => cut || server.send(message));
  });
  writeFiles({ 'config/recovery': 'a file in the way' }, patchbay.home);
  const page = await patchbay.open(smallApp());
  await inspectNode(page, 'voice');
  await changeSetting(page, 'rate', '8000');
  const noCopy = page.getByText('would not survive a crash');
  await expect(noCopy).toBeVisible();
  await shot(page, 'no-crash-copy');
  rmSync(path.join(patchbay.home, 'config/recovery'));
  await changeSetting(page, 'rate', '24000');
  await expect(noCopy).toBeHidden();

  cut = true;
  const silent = page.getByText('Patchbay is not answering');
  await expect(async () => {
    await context.clock.fastForward(20_000);
    expect(await silent.isVisible()).toBe(true);
  }).toPass();
  await shot(page, 'not-answering');

  const onlooker = await context.newPage();
  cut = false;
  await onlooker.goto(patchbay.url!);
  await expect(unsavedMark(onlooker)).toBeVisible();
  await patchbay.stop('SIGKILL');
  await expect(onlooker.getByText('If it still runs, reload.')).toBeVisible();
});
