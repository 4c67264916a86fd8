import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { addNode, connect, drawn, node } from './canvas';
import { expect, shot } from './patchbay';
import { chooseReplacement, linesOf, listenToSpeaker, say, startRun, transcript } from './run';

const FLITE_RATE = 16_000;
const ESPEAK_RATE = 22_050;

/** Wires a copy of the sample, runs it, and swaps its voice while it runs. The agent is left running. */
export async function doMainJob(page: Page, app: string) {
  const saved = () => readFileSync(path.join(app, 'property.json'), 'utf8');
  const speaker = await listenToSpeaker(page);
  await drawn(page, 'voice_agent');

  await addNode(page, 'typed_text_asr', 'second_ear');
  await connect(page, 'agora_rtc', 'second_ear', 'pcm_frame');
  await page.keyboard.press('ControlOrMeta+s');
  await expect.poll(saved).toContain('"extension": "second_ear"');
  const wired = saved();

  await startRun(page);
  await expect(linesOf(page, 'assistant')).toHaveText(['Hello, I am the sample agent.']);
  await say(page, 'Good morning');
  await expect(linesOf(page, 'assistant')).toHaveCount(2);
  await expect.poll(() => speaker.secondsAt(FLITE_RATE)).toBeGreaterThan(2.5);

  const dialog = await chooseReplacement(page, 'tts', 'espeak_tts');
  await dialog.getByRole('button', { name: 'Swap' }).click();
  await expect(transcript(page)).toContainText(/espeak_tts (takes|took) over/);
  expect(await speaker.secondsAt(ESPEAK_RATE), 'the test phrase is muted').toBe(0);
  await say(page, 'What did I say?');
  await expect.poll(() => speaker.secondsAt(ESPEAK_RATE)).toBeGreaterThan(2);
  await expect(node(page, 'tts')).toContainText('espeak_tts');
  await expect(linesOf(page, 'user')).toHaveText(['Good morning', 'What did I say?']);
  await expect(linesOf(page, 'assistant')).toHaveText([
    /sample agent/,
    /You said: Good morning/,
    /Before this, you said: Good morning/,
  ]);
  expect(saved()).toBe(wired);
  await shot(page, 'main-job');

  await page.getByRole('button', { name: 'Keep', exact: true }).click();
  await expect(page.getByRole('dialog')).toContainText('tts is saved with espeak_tts');
  await shot(page, 'kept');
  await page.getByRole('button', { name: 'OK' }).click();
  expect(saved()).toContain('"addon": "espeak_tts"');
}
