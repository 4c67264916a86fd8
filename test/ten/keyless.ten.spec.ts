import type { Locator } from '@playwright/test';
import { drawn } from '../../e2e/support/canvas';
import { expect, expectAccessible, shot, test } from '../../e2e/support/patchbay';
import { expectRunning, linesOf, listenToSpeaker, say, transcript } from '../../e2e/support/run';
import { copyExample, setUpAsTenDoes } from './checkout';

const ESPEAK_RATE = 22_050;

test('voice-assistant is run without keys and has its voice swapped in five clicks', async ({ patchbay }) => {
  const page = await patchbay.open(setUpAsTenDoes(copyExample('voice-assistant')));
  const speaker = await listenToSpeaker(page);
  await drawn(page, 'voice_assistant');
  const button = (name: string | RegExp): Locator => page.getByRole('button', { name, exact: true });

  await button('Run').click();
  await button(/^Trust/).click();
  await expect(page.getByRole('listitem', { name: 'llm' }).getByLabel('OPENAI_API_KEY', { exact: true })).toBeVisible();
  await expectAccessible(page);
  await shot(page, 'keyless-checklist');
  await button('Run without keys').click();
  await expectRunning(page);
  await expect(linesOf(page, 'assistant')).toHaveText(['TEN Agent connected. How can I help you today?']);
  await button('Change voice…').click();
  await button('Swap').click();

  await expect(transcript(page)).toContainText(/espeak_tts (takes|took) over/);
  await say(page, 'Hello there');
  await expect.poll(() => speaker.secondsAt(ESPEAK_RATE)).toBeGreaterThan(2);
  await shot(page, 'keyless-swapped');
});
