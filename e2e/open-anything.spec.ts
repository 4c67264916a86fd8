import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { asRepository, CASCADE, pathWithTman, propertyOf, smallCheckout } from '../test/checkout';
import { copySample, writeFiles } from '../test/files';
import { choose, drawn, node, wire } from './support/canvas';
import { inspector, readText, saveApp, smallApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { chooseReplacement, linesOf, say, startRun, trustFolder } from './support/run';

const title = (page: Page) => page.getByRole('banner').getByRole('heading');

async function paste(page: Page, text: string) {
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.activeElement!.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);
}

async function drop(page: Page, file: string) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  }
}

test('from a repository root to a running agent', async ({ patchbay }) => {
  const checkout = smallCheckout();
  const talker = path.join(checkout, 'agents/examples/talker/tenapp');
  cpSync(copySample(), talker, { recursive: true });
  const manifest = JSON.parse(readText(talker, 'manifest.json'));
  writeFileSync(path.join(talker, 'manifest.json'), JSON.stringify({ ...manifest, name: 'agent_demo' }));

  const page = await patchbay.open();
  await page.getByRole('button', { name: /^Open app/ }).click();
  const picker = page.getByRole('dialog');
  await picker.getByLabel('Folder', { exact: true }).fill(checkout);
  await page.keyboard.press('Enter');
  await expect(picker.getByRole('button', { name: 'agents', exact: true })).toBeVisible();
  await picker.getByRole('button', { name: 'Open', exact: true }).click();
  const apps = page.getByRole('region', { name: /^Apps in/ });
  await expect(apps.getByRole('listitem')).toHaveText([/^cascade/, /^realtime/, /^talker/]);
  await shot(page, 'apps');
  await expectAccessible(page);
  await apps.getByRole('button', { name: /^realtime/ }).click();
  await expect(title(page)).toHaveText('realtime');
  await expect(node(page, 'v2v')).toBeVisible();

  await page.getByRole('button', { name: 'Switch app' }).click();
  await expect(page.getByRole('option', { name: /^realtime/ })).toContainText('Open now');
  await shot(page, 'switch-app');
  await choose(page, 'talker', /^talker/);
  await expect(title(page)).toHaveText('talker');
  await drawn(page);
  await startRun(page);
  await say(page, 'Hello');
  await expect(linesOf(page, 'assistant').last()).toContainText('script');
});

test('from a pasted property.json to a drawn graph with ports', async ({ patchbay }) => {
  const env = { PATCHBAY_TEN_REPOSITORY: asRepository(smallCheckout()) };
  const audio = { extension: 'tts', audio_frame: [{ name: 'pcm_frame', dest: [{ extension: 'agora_rtc' }] }] };
  const property = propertyOf({ ...CASCADE, agora_rtc: 'agora_rtc' }, [audio], { tts: { key: '${env:ACME_KEY}' } });
  const page = await patchbay.open(undefined, { env });
  await expect(page.getByRole('button', { name: 'Paste a property.json…' })).toBeVisible();
  await paste(page, JSON.stringify(property, null, 2));
  await drawn(page, 'main');
  await expect(wire(page, 'tts', 'agora_rtc', 'pcm_frame')).toBeAttached();
  await expect(page.getByText('Nor are 3 addons')).toBeVisible();
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('no app around it');
  await expect(page.locator('[data-node][data-severity], [data-node].missing')).toHaveCount(0);
  await shot(page, 'pasted');

  await page.getByRole('button', { name: 'Addon library…' }).click();
  await shot(page, 'library-empty');
  await page.getByRole('button', { name: 'Clone TEN’s repository…' }).click();
  const consent = page.getByRole('dialog', { name: 'Clone TEN’s repository?' });
  await expect(consent).toContainText(env.PATCHBAY_TEN_REPOSITORY);
  await consent.getByRole('button', { name: 'Clone' }).click();
  const library = page.getByRole('dialog', { name: 'Addon library' });
  await expect(library).toContainText('4 addons');
  await shot(page, 'library');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await expect(wire(page, 'main_control', 'tts', 'tts_text_input')).toHaveAttribute('data-origin', 'inferred');
  await expect(node(page, 'tts')).toContainText('Borrowed');
  await node(page, 'tts').getByRole('button', { name: '1 more' }).click();
  await expect(node(page, 'tts')).toContainText('tts_flush');
  await expect(inspector(page)).toContainText(/borrowed from the library.*acme_tts/);
  await expect(inspector(page)).toContainText('rate');
  await shot(page, 'borrowed');
  await expectAccessible(page);
});

test('a dropped property file opens, whatever it is called @desktop', async ({ patchbay, inBrowser }) => {
  const folder = writeFiles({ 'from a customer.txt': propertyOf({ ear: 'acme_asr' }) });
  const page = await patchbay.open(smallCheckout());
  await expect(page.getByRole('region', { name: /^Apps in/ })).toBeVisible();
  await drop(page, path.join(folder, 'from a customer.txt'));
  await expect(node(page, 'ear')).toBeVisible();
  await expect(title(page)).toHaveText('from a customer.txt');
  await expect(
    page.getByText(inBrowser ? 'This is Patchbay’s own copy' : 'This file has no app around it').first(),
  ).toBeVisible();
  await page.getByRole('tab', { name: 'Problems' }).click();
  await page.getByRole('button', { name: 'Show in source: from a customer.txt:1' }).first().click();
  await expect(page.getByRole('tabpanel').getByRole('button', { name: 'from a customer.txt' })).toBeVisible();
});

test('an app takes addons from a library folder and from the registry', async ({ patchbay }) => {
  const [app, checkout] = [smallApp(), smallCheckout()];
  const page = await patchbay.open(app, { env: { PATH: pathWithTman() } });
  const palette = page.getByRole('region', { name: 'Palette' });
  await drawn(page);
  await palette.getByRole('button', { name: 'More addons…' }).click();
  await page.getByRole('button', { name: 'Add a folder…' }).click();
  await page.getByLabel('Folder', { exact: true }).fill(checkout);
  await page.getByRole('button', { name: 'Choose' }).click();
  await expect(page.getByRole('dialog', { name: 'Addon library' })).toContainText('4 addons');
  await page.keyboard.press('Escape');
  await expect(palette.getByRole('button', { name: 'bolt_tts Borrowed from the library' })).toBeVisible();

  const replace = await chooseReplacement(page, 'voice', 'bolt_tts');
  await shot(page, 'replace-borrowed');
  await replace.getByRole('button', { name: /^Replace/ }).click();
  await saveApp(page);
  const { dependencies } = JSON.parse(readText(app, 'manifest.json'));
  expect(readFileSync(path.resolve(app, dependencies.at(-1).path, 'manifest.json'), 'utf8')).toContain('"bolt_tts"');

  await palette.getByRole('searchbox').fill('would_overwrite');
  await shot(page, 'palette-install');
  await palette.getByRole('button', { name: 'Install would_overwrite…' }).click();
  const install = page.getByRole('dialog', { name: 'Install an addon' });
  await install.getByRole('button', { name: 'Install' }).click();
  await trustFolder(page);
  await expect(install).toContainText('tman did not install would_overwrite');
  await install.getByLabel('Package').fill('nowhere');
  await install.getByRole('button', { name: 'Install' }).click();
  await expect(install.getByRole('alert')).toContainText('exited with code 1. Failed to find candidates');
  await shot(page, 'install');
  await install.getByLabel('Package').fill('registry_asr@2.0.0');
  await install.getByRole('button', { name: 'Install' }).click();
  await expect(install).toBeHidden();
  await palette.getByRole('searchbox').fill('registry');
  await expect(palette.getByRole('button', { name: 'registry_asr', exact: true })).toBeVisible();

  await palette.getByRole('searchbox').fill('registry_asr@3.0.0');
  await palette.getByRole('button', { name: 'Install registry_asr@3.0.0…' }).click();
  await install.getByRole('button', { name: 'Install' }).click();
  await expect(install.getByRole('alert')).toContainText('tman kept registry_asr 2.0.0');
});
