import { once } from 'node:events';
import { createReadStream, existsSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { joinBytes } from '../shared/audio/pcm';
import { encodeWav } from '../shared/audio/wav';
import { copySample } from '../test/files';
import { lendOfflineSpeech, SMALLEST, sharedModel } from '../test/offline-speech';
import { speechOf } from '../test/speech';
import { chromiumOptions } from './support/browser';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { chooseReplacement, linesOf, listenToSpeaker, say, startRun } from './support/run';

const PIPER_RATE = 22_050;
const recording = path.join(tmpdir(), `patchbay-microphone-${process.pid}.wav`);
const { args, ...options } = chromiumOptions();
test.use({ launchOptions: { ...options, args: [...args, `--use-file-for-fake-audio-capture=${recording}%noloop`] } });

/** Serves the models that the tests have already fetched, so that Patchbay downloads them here at no cost. */
const mirror = createServer(({ url = '' }, response) => {
  const model = url.includes('piper') ? SMALLEST.piper_tts : SMALLEST.whisper_asr;
  createReadStream(path.join(sharedModel(model), path.basename(url))).pipe(response);
});

test.beforeAll(async () => {
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  const speech = await speechOf('The weather is lovely in the garden today.');
  // The file plays from the moment that the device opens, which is before the page listens to it.
  const lead = new Uint8Array(2 * speech.sampleRate * 4);
  writeFileSync(recording, encodeWav({ ...speech, pcm: joinBytes([lead, speech.pcm]) }));
});
test.afterAll(() => {
  mirror.close();
  rmSync(recording, { force: true });
});

test("the sample hears the microphone, and answers those words in Piper's voice", async ({ patchbay }) => {
  test.setTimeout(600_000);
  await lendOfflineSpeech(patchbay.home, ['node-packages']);
  const env = { HF_ENDPOINT: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}` };
  const page = await patchbay.open(copySample(), { env });
  const speaker = await listenToSpeaker(page);
  await startRun(page);

  const replace = await chooseReplacement(page, 'tts', 'piper_tts');
  await replace.getByRole('combobox', { name: 'Cut over' }).selectOption('now');
  await replace.getByRole('button', { name: 'Swap' }).click();
  await page
    .getByRole('dialog', { name: 'Get piper_tts ready' })
    .getByRole('button', { name: 'Download 64 MB' })
    .click();
  await expect(page.getByText('piper_tts took over from flite_tts')).toBeVisible({ timeout: 90_000 });
  expect(await speaker.secondsAt(PIPER_RATE)).toBe(0);

  await page.getByRole('button', { name: 'Microphone', exact: true }).click();
  const offer = page.getByRole('dialog', { name: 'Get whisper_asr ready' });
  await expect(offer).toContainText('whisper-base, 137 MB');
  await shot(page, 'download-offer');
  await expectAccessible(page);
  await offer.getByRole('combobox', { name: 'Model' }).selectOption(SMALLEST.whisper_asr);
  expect(existsSync(path.join(patchbay.home, 'cache/models', SMALLEST.whisper_asr))).toBe(false);
  await offer.getByRole('button', { name: 'Download 65 MB' }).click();

  await expect(linesOf(page, 'user')).toHaveText([/lovely in the garden/i], { timeout: 120_000 });
  await expect(linesOf(page, 'assistant').last()).toHaveText(/You said: .*lovely in the garden/i);
  await expect.poll(() => speaker.secondsAt(PIPER_RATE), { timeout: 60_000 }).toBeGreaterThan(1.5);
  await shot(page, 'heard-offline');

  await say(page, 'Typing still works');
  await expect(linesOf(page, 'assistant').last()).toContainText('You said: Typing still works');
});
