import { readFileSync } from 'node:fs';
import path from 'node:path';
import { copyCorpusApp, copySample, noCorpus, writeFiles } from '../test/files';
import { popupsClosed, selectNode } from './support/canvas';
import { saveApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { chooseReplacement, linesOf, listenToSpeaker, say, startRun, transcript } from './support/run';

const ttsIn = (app: string) =>
  JSON.parse(readFileSync(path.join(app, 'property.json'), 'utf8')).ten.predefined_graphs[0].graph.nodes.find(
    ({ name }: any) => name === 'tts',
  );

test("Replace shows what would change, and one vendor's settings never reach another", async ({ patchbay }) => {
  test.skip(noCorpus, 'needs ../shared/corpus or TEN_CHECKOUT');
  const app = copyCorpusApp('voice-assistant');
  const original = ttsIn(app);
  const page = await patchbay.open(app);

  let dialog = await chooseReplacement(page, 'tts', 'weatherapi_tool_python');
  await expect(dialog).toContainText('has another role');
  await expect(dialog.getByRole('region', { name: 'Connections' })).toContainText('does not declare pcm_frame');
  await shot(page, 'replace-other-role');

  await dialog.getByRole('option', { name: /^cartesia_tts\b/ }).click();
  await expect(dialog.getByRole('option', { name: /^espeak_tts/ })).toContainText('Ready');
  await expect(dialog.getByRole('option', { name: /^cartesia_tts\b/ })).toContainText('Needs');
  await expect(dialog.getByRole('region', { name: 'Connections' })).toContainText(/All \d+ fit/);
  await expect(dialog.getByRole('row', { name: /params\.key/ })).toContainText('ELEVENLABS_TTS_KEY');
  await shot(page, 'replace');
  await expectAccessible(page);

  await dialog.getByRole('option', { name: /^espeak_tts/ }).click();
  await dialog.getByRole('button', { name: 'Replace', exact: true }).click();
  await saveApp(page);
  await expect.poll(() => ttsIn(app).addon).toBe('espeak_tts');
  expect(ttsIn(app).property).toEqual({ dump: original.property.dump, dump_path: original.property.dump_path });

  dialog = await chooseReplacement(page, 'tts', original.addon);
  await dialog.getByRole('button', { name: 'Replace', exact: true }).click();
  await saveApp(page);
  await expect.poll(() => ttsIn(app)).toEqual(original);
});

test('a swap that fails is called off, A/B is one key, and Revert changes no file', async ({ patchbay }) => {
  const app = copySample();
  const dependencies = [{ type: 'system', name: 'ten_runtime_nodejs', version: '0.11' }];
  const api = { data_in: [{ name: 'tts_text_input' }], audio_frame_out: [{ name: 'pcm_frame' }] };
  writeFiles(
    {
      'manifest.json': { type: 'extension', name: 'broken_tts', version: '1.0.0', dependencies, api },
      'package.json': { main: 'index.js' },
      'index.js': "throw new Error('No licence file');",
    },
    path.join(app, 'ten_packages/extension/broken_tts'),
  );
  const before = ttsIn(app);
  const page = await patchbay.open(app);
  const speaker = await listenToSpeaker(page);
  await startRun(page);

  async function expectVoice(sampleRate: number, line: string) {
    const heard = await speaker.secondsAt(sampleRate);
    await say(page, line);
    await expect(linesOf(page, 'assistant').last()).toContainText(line);
    await expect.poll(() => speaker.secondsAt(sampleRate)).toBeGreaterThan(heard + 1);
  }
  async function swapNow(addon: string) {
    const dialog = await chooseReplacement(page, 'tts', addon);
    await dialog.getByRole('combobox', { name: 'Cut over' }).selectOption('now');
    await dialog.getByRole('button', { name: 'Swap' }).click();
  }

  await swapNow('broken_tts');
  await expect(transcript(page)).toContainText(/swap to broken_tts was called off.*No licence file/);
  await expectVoice(16_000, 'one');

  await swapNow('espeak_tts');
  await expect(page.getByText('tts runs espeak_tts in place of flite_tts')).toBeVisible();
  await expectVoice(22_050, 'two');
  await page.getByRole('button', { name: 'Settings of espeak_tts' }).click();
  await expect(page.getByRole('dialog').getByRole('textbox', { name: 'params.voice', exact: true })).toHaveValue(
    'en-us',
  );
  await page.getByRole('button', { name: 'Cancel' }).click();
  await popupsClosed(page);
  await page.keyboard.press('F8');
  await expect(transcript(page)).toContainText('flite_tts took over from espeak_tts');
  await expectVoice(16_000, 'three');
  await page.keyboard.press('F8');
  await page.getByRole('button', { name: 'Revert', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Keep', exact: true })).toHaveCount(0);
  await expectVoice(16_000, 'four');
  expect(ttsIn(app)).toEqual(before);

  await selectNode(page, 'tts');
  const voice = page.getByRole('textbox', { name: 'params.voice', exact: true });
  await voice.fill('awb');
  await voice.press('Enter');
  await expect(transcript(page)).toContainText('tts has its new settings');
  await expectVoice(16_000, 'five');
});
