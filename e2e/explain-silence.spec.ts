import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { brokenSample, refusingVendor, spellingsOf } from '../test/broken-sample';
import { scratchFolder, writeFiles } from '../test/files';
import { node, nodes, selectNode, wire } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { say, startRun, transcript } from './support/run';

const KEY = 'pl4/nted+Key=7Hq2Zx9Lm5Tb';

async function saveRecording(page: Page, { audio = false } = {}) {
  await page.getByRole('button', { name: 'Save a recording…' }).click();
  const dialog = page.getByRole('dialog', { name: 'Save a recording' });
  await dialog.getByRole('checkbox').setChecked(audio);
  await shot(page, 'save-recording');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    dialog.getByRole('button', { name: 'Save' }).click(),
  ]);
  const file = path.join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

async function openRecording(page: Page, file: string) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open a log or a recording…' }).click(),
  ]);
  await chooser.setFiles(file);
}

test('three breaks of the sample are explained, and again from recordings once the apps are gone', async ({
  patchbay,
  inBrowser,
}) => {
  test.skip(!inBrowser, 'Playwright cannot answer the desktop’s save dialog');
  test.slow();
  const url = await refusingVendor(401, 'The key KEY is <img src=x onerror=alert(1)> unknown');
  const base_url = await refusingVendor(500, 'The model is overloaded');
  const breaks = [
    {
      app: brokenSample(({ node }) =>
        Object.assign(node('tts'), { addon: 'vendor_tts', property: { params: { url, key: KEY } } }),
      ),
      diagnosis:
        'The chain stopped at tts, whose vendor refused its key: 401 The key •••••••• is <img src=x onerror=alert(1)> unknown.',
    },
    {
      app: brokenSample(({ node }) => Object.assign(node('llm').property, { base_url })),
      line: 'Hello',
      diagnosis: /The chain stopped at llm, which .*500.*The model is overloaded/,
    },
    {
      app: brokenSample(({ disconnect }) => disconnect('tts', 'pcm_frame')),
      diagnosis: 'The chain stopped at tts, whose audio (pcm_frame) is not connected to agora_rtc.',
    },
  ];

  const files: string[] = [];
  for (const { app, line, diagnosis } of breaks) {
    const page = await patchbay.open(app);
    await startRun(page);
    if (line) await say(page, line);
    await expect(transcript(page)).toContainText(diagnosis);
    await shot(page, `diagnosis-${files.length}`);
    files.push(await saveRecording(page, { audio: files.length === 2 }));
    await patchbay.stop();
    rmSync(app, { recursive: true });
  }
  for (const spelling of spellingsOf(KEY)) expect(readFileSync(files[0]!, 'utf8')).not.toContain(spelling);

  const page = await patchbay.open();
  const recording = page.getByRole('region', { name: 'Recording' });
  await openRecording(page, path.join(writeFiles({ 'other.jsonl': '{"t":0}\n' }), 'other.jsonl'));
  await expect(page.getByText('other.jsonl is neither a Patchbay recording nor a TEN log').first()).toBeVisible();
  for (const [index, { diagnosis }] of breaks.entries()) {
    if (index > 0) await page.getByRole('button', { name: 'Close the recording' }).click();
    await openRecording(page, files[index]!);
    await expect(recording.getByRole('alert')).toContainText(diagnosis);
    await expect(nodes(page)).toHaveCount(5);
    await expect(recording.locator('img')).toHaveCount(0);
    await shot(page, `recording-${index}`);
  }
  await expect(wire(page, 'main_control', 'agora_rtc', 'flush')).toHaveAttribute('data-origin', 'inferred');
  await expectAccessible(page);

  await recording.getByRole('button', { name: 'Show the message' }).click();
  const detail = page.getByRole('region', { name: 'Message details' });
  await expect(detail).toContainText('No route');
  await expect(detail.getByRole('button', { name: 'Play audio' })).toBeEnabled();
  await selectNode(page, 'tts');
  await expect(page.getByRole('region', { name: 'Node tts' })).toContainText('"voice": "slt"');
  await shot(page, 'recording-message');

  await recording.getByRole('tab', { name: 'Conversation' }).click();
  await expect(transcript(page)).toContainText(breaks[2]!.diagnosis);
  await recording.getByRole('tab', { name: 'Connections' }).click();
  await recording.getByRole('row', { name: /^stt .*asr_result main_control/ }).click();
  await expect(page.getByRole('button', { name: /^Show all edges/ })).toBeVisible();

  const tts = node(page, 'tts');
  const scrubber = page.getByRole('slider', { name: 'Position in the recording' });
  await scrubber.press('Home');
  await expect(tts).toContainText('Starting');
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('16');
  await page.getByRole('button', { name: 'Replay' }).click();
  await expect(scrubber).toHaveValue('1000');
  await expect(tts).not.toContainText('Starting');
});
