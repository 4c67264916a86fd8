import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { faultyApp, KEY } from '../electron/trials/fixtures/faulty-app';
import { recordedApp, recordedSettings } from '../electron/trials/fixtures/recorded-app';
import { FAULTS } from '../shared/audio/fixtures/faults';
import { copySample, scratchFolder, writeFiles } from '../test/files';
import { search } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { chooseReplacement, linesOf, listenToSpeaker, say, startRun, stopRun, trustFolder } from './support/run';

const SLOW = { timeout: 150_000 };
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) => page.getByRole('tab', { name: new RegExp(`^${name}`) });

test.slow();

test('go from Replace through conformance and comparison to a saved report', async ({ patchbay, context }) => {
  const app = copySample();
  const before = readFileSync(path.join(app, 'property.json'), 'utf8');
  const page = await patchbay.open(app);
  const speaker = await listenToSpeaker(page);
  await (await chooseReplacement(page, 'tts', 'espeak_tts')).getByRole('button', { name: 'Trial' }).click();
  await expect(page.getByRole('region', { name: 'Voices on trial' }).getByRole('listitem')).toHaveText([
    /espeak_tts/,
    /flite_tts/,
  ]);
  await shot(page, 'trials-empty');

  await page.getByLabel('Checks to run').selectOption('The core nine');
  await button(page, 'Run checks').click();
  await trustFolder(page);
  await expect(page.getByRole('columnheader', { name: '9 passed, 0 failed, 0 skipped' })).toHaveCount(2, SLOW);
  await shot(page, 'trials-conformance');

  await tab(page, 'Compare').click();
  await page.getByLabel('Script', { exact: true }).selectOption('Numbers');
  await page.getByLabel('How often each line is spoken').selectOption('1 round');
  await button(page, 'Compare voices').click();
  const figures = page.getByRole('table', { name: 'Figures' });
  await expect(figures.locator('tbody tr')).toHaveText([/espeak_tts.*22050 Hz/, /flite_tts.*16000 Hz/], SLOW);
  await button(page, 'Play espeak_tts, line 1').click();
  await expect.poll(() => speaker.secondsAt(22050)).toBeGreaterThan(1);
  await shot(page, 'trials-compare');
  await expectAccessible(page);

  await page.getByLabel('Blind').check();
  const blind = page.getByRole('tabpanel', { name: 'Compare' });
  await expect(blind).toContainText('Voice B');
  expect(await blind.innerHTML()).not.toMatch(/flite|espeak|Hz/);
  await shot(page, 'trials-blind');
  await button(page, 'Prefer Voice B').click();
  await expect(blind).toContainText(/You preferred Voice B, which is (flite|espeak)_tts/);

  await button(page, 'Report').click();
  const saving = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'Save as HTML, with audio' }).click();
  const file = path.join(scratchFolder(), (await saving).suggestedFilename());
  await (await saving).saveAs(file);
  const report = await context.newPage();
  await report.goto(pathToFileURL(file).href);
  await expect(report.getByText('9 passed, 0 failed')).toHaveCount(2);
  const playable = () =>
    report.locator('audio').evaluateAll((all: HTMLAudioElement[]) => all.filter(({ duration }) => duration > 1).length);
  await expect.poll(playable).toBe(8);
  await shot(report, 'trials-report');
  expect(readFileSync(path.join(app, 'property.json'), 'utf8')).toBe(before);
});

test('find the message at fault, cancel a run, and start a new extension that passes', async ({ patchbay }) => {
  const app = faultyApp('logs-key');
  const page = await patchbay.open(app);
  await tab(page, 'Trials').click();
  await button(page, 'Remove flite_tts').click();
  await button(page, 'Add a voice').click();
  await page.getByRole('option', { name: /^faulty_tts/ }).click();

  await button(page, 'Run checks').click();
  await trustFolder(page);
  await expect(page.getByRole('row', { name: /^basic_audio_setting Pass/ })).toBeVisible(SLOW);
  await shot(page, 'trials-progress');
  await button(page, 'Cancel').click();
  await expect(button(page, 'Run checks')).toBeVisible();
  await expect(page.getByRole('row', { name: /^key_not_logged/ })).toHaveCount(0);

  await page.getByLabel('Checks to run').selectOption('key_not_logged');
  await button(page, 'Run checks').click();
  await button(page, 'Timeline of key_not_logged for faulty_tts').click(SLOW);
  await expect(page.getByRole('row', { name: /At fault/ })).toContainText('dialling');
  await expect(page.getByRole('dialog')).not.toContainText(Buffer.from(`user:${KEY}`).toString('base64'));
  await shot(page, 'trials-timeline');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await search(page, 'New TTS extension');
  await page.getByRole('option', { name: /New TTS extension/ }).click();
  const dialog = page.getByRole('dialog', { name: 'New TTS extension' });
  await dialog.getByLabel('Name').fill('flite_tts');
  await dialog.getByRole('button', { name: 'Create' }).click();
  await expect(dialog).toContainText('There is already an addon named flite_tts');
  await shot(page, 'trials-new-tts');
  await dialog.getByLabel('Name').fill('acme_tts');
  await dialog.getByLabel('Language').selectOption('nodejs');
  await dialog.getByRole('button', { name: 'Create' }).click();
  await expect(button(page, 'Remove acme_tts')).toBeVisible();
  expect(existsSync(path.join(app, 'ten_packages/extension/acme_tts/src/vendor.ts'))).toBe(true);
  await page.getByLabel('Checks to run').selectOption('append_interrupt');
  await button(page, 'Run checks').click();
  await expect(page.getByRole('columnheader', { name: 'acme_tts 1 passed, 0 failed' })).toBeVisible(SLOW);
});

test('record a conversation as a scenario, and play it', async ({ patchbay }) => {
  const app = copySample();
  const page = await patchbay.open(app);
  await startRun(page);
  await expect(linesOf(page, 'assistant')).toHaveCount(1);
  await say(page, 'Goodbye');
  await expect(linesOf(page, 'assistant').last()).toContainText('last line of my script');
  await stopRun(page);

  await tab(page, 'Trials').click();
  await tab(page, 'Scenarios').click();
  await button(page, 'Record from conversation').click();
  const editor = page.getByRole('dialog').getByRole('textbox');
  const recorded = JSON.parse(await editor.inputValue());
  expect(JSON.stringify(recorded.steps)).toMatch(/"(say|interrupt)":"Goodbye"/);
  await editor.fill(JSON.stringify({ ...recorded, steps: [{ sya: 'Hi' }] }));
  await expect(page.getByRole('dialog')).toContainText('A step is one of');
  await editor.fill(
    JSON.stringify({ ...recorded, steps: [...recorded.steps, { expect: { text: 'Au revoir' } }] }, null, 2),
  );
  await shot(page, 'trials-scenario-editor');
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();

  await button(page, 'Run Recorded conversation').click();
  const scenario = page.getByRole('region', { name: 'Recorded conversation' });
  await expect(scenario.getByRole('listitem').last()).toContainText(/^Fail.*The reply was "Goodbye!/, SLOW);
  expect(existsSync(path.join(app, 'trials/recorded-conversation.scenario.json'))).toBe(true);
  await shot(page, 'trials-scenarios');
});

test('hear what is wrong with a voice, and find the voices and results again after a restart', async ({ patchbay }) => {
  const app = recordedApp(FAULTS['no end']![1]);
  let page = await patchbay.open(app);
  const speaker = await listenToSpeaker(page);
  await tab(page, 'Trials').click();
  await button(page, 'Remove flite_tts').click();
  await button(page, 'Add a voice').click();
  await page.getByRole('option', { name: /^recorded_tts/ }).click();
  await page.getByLabel('Checks to run').selectOption('Sound');
  await button(page, 'Run checks').click();
  await trustFolder(page);
  await expect(page.getByRole('alert')).toContainText(
    'Fail: recorded_tts fails sound_complete. The end is cut off',
    SLOW,
  );
  await expect(page.getByRole('row', { name: /^sound_complete/ }).locator('.waveform-mark')).toBeVisible();
  await button(page, 'Play recorded_tts in sound_complete').click();
  await expect.poll(() => speaker.secondsAt(16000)).toBeGreaterThan(1);
  await expectAccessible(page);

  page = await patchbay.open(app);
  await tab(page, 'Trials').click();
  await expect(page.getByRole('region', { name: 'Voices on trial' }).getByRole('listitem')).toHaveText([
    /recorded_tts/,
  ]);
  await expect(button(page, 'Play recorded_tts in sound_complete')).toBeVisible();
  await expect(page.getByLabel('Checks to run')).toHaveValue('sound');
  await button(page, 'Settings of recorded_tts').click();
  await page.getByRole('textbox', { name: 'params.note' }).fill('changed');
  await page.keyboard.press('Tab');
  await button(page, 'Use these settings').click();
  await expect(page.getByRole('columnheader', { name: /^recorded_tts/ })).toContainText('Settings changed since');
  await shot(page, 'trials-sound');

  writeFiles({ 'ten_packages/extension/recorded_tts/property.json': recordedSettings((speech) => [speech]) }, app);
  page = await patchbay.open(app);
  await tab(page, 'Trials').click();
  await page.getByLabel('Checks to run').selectOption('sound_complete');
  await button(page, 'Run checks').click();
  await page.getByLabel('Compare with earlier').selectOption({ index: 1 }, SLOW);
  await expect(page.getByRole('row', { name: /^sound_complete Pass Was: Fail/ })).toBeVisible();
  await expect(page.getByText('Settings changed since')).toHaveCount(0);
  await shot(page, 'trials-earlier');
});
