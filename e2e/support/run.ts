import type { Page } from '@playwright/test';
import { nodeMenu } from './canvas';
import { expect } from './patchbay';

export function transcript(page: Page) {
  return page.getByRole('log', { name: 'Transcript' });
}

/** Finds the finished lines of one speaker. */
export function linesOf(page: Page, role: 'user' | 'assistant') {
  return transcript(page).locator(`[data-role="${role}"][data-final="true"] p`);
}

export async function trustFolder(page: Page) {
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Trust/ })
    .click();
}

export async function expectRunning(page: Page) {
  await expect(page.getByTestId('run-state')).toHaveText(/^Running/, { timeout: 90_000 });
}

/** Presses Run and waits until the agent runs. A folder is asked about only the first time. */
export async function startRun(page: Page, { trusted = false } = {}) {
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  if (!trusted) await trustFolder(page);
  await expectRunning(page);
}

/** Stop asks first where a swap has not been kept. */
export async function stopRun(page: Page, { losingSwap = false } = {}) {
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  if (losingSwap)
    await page
      .getByRole('dialog', { name: 'Stop, and lose the swap?' })
      .getByRole('button', { name: 'Stop anyway' })
      .click();
  await expect(page.getByRole('button', { name: 'Run', exact: true })).toBeVisible();
}

/** Types a line into the Conversation panel. It does not wait for the answer. */
export async function say(page: Page, text: string) {
  await page.getByRole('tab', { name: 'Conversation' }).click();
  const input = page.getByRole('textbox', { name: 'Say something' });
  await input.fill(text);
  await input.press('Enter');
}

/** Opens Replace on a node and picks an addon, without applying it. */
export async function chooseReplacement(page: Page, node: string, addon: string) {
  await nodeMenu(page, node, 'Replace…');
  const dialog = page.getByRole('dialog', { name: `Replace ${node}` });
  await dialog.getByRole('option', { name: new RegExp(`^${addon}\\b`) }).click();
  return dialog;
}

export interface Heard {
  /** This counts the seconds of audio that is not silence, by sample rate. */
  loud: Record<number, number>;
  /** This counts the frames that are playing or waiting to play. */
  queued: number;
}

/** Listens at Web Audio itself, so that a test hears what the speaker is really given. */
export async function listenToSpeaker(page: Page) {
  await page.evaluate(() => {
    const heard: Heard = { loud: {}, queued: 0 };
    Object.assign(window, { heard });
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (...args) {
      const { sampleRate, duration } = this.buffer!;
      if (this.buffer!.getChannelData(0).some((sample) => Math.abs(sample) > 0.02)) {
        heard.loud[sampleRate] = (heard.loud[sampleRate] ?? 0) + duration;
      }
      heard.queued++;
      this.addEventListener('ended', () => heard.queued--);
      start.apply(this, args);
    };
  });
  const heard = () => page.evaluate(() => (window as any).heard as Heard);
  return {
    secondsAt: async (sampleRate: number) => (await heard()).loud[sampleRate] ?? 0,
    queued: async () => (await heard()).queued,
  };
}
