import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brokenSample } from '../test/broken-sample';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { linesOf, listenToSpeaker, say, startRun, stopRun, transcript } from './support/run';

test('a failing run outlives the next one and Patchbay itself, to be reopened and compared', async ({ patchbay }) => {
  const greet = ({ node }: any) => {
    node('main_control').property.greeting = 'Hi.';
  };
  const diagnosis = 'The chain stopped at tts, whose audio (pcm_frame) is not connected to agora_rtc.';
  const app = brokenSample((sample) => {
    greet(sample);
    sample.disconnect('tts', 'pcm_frame');
  });
  let page = await patchbay.open(app);
  await startRun(page);
  await expect(transcript(page)).toContainText(diagnosis);
  await patchbay.stop();

  writeFileSync(path.join(app, 'property.json'), readFileSync(path.join(brokenSample(greet), 'property.json')));
  page = await patchbay.open(app);
  await startRun(page, { trusted: true });
  await say(page, 'Bye');
  await expect(linesOf(page, 'assistant')).toHaveCount(2);
  const speaker = await listenToSpeaker(page);
  await expect(transcript(page).locator('[data-role="assistant"]').last().getByRole('button')).toBeVisible();
  await stopRun(page);

  async function expectPlayed(button: ReturnType<typeof page.getByRole>) {
    const before = await speaker.secondsAt(16_000);
    await button.click();
    await expect.poll(() => speaker.secondsAt(16_000)).toBeGreaterThan(before + 0.3);
  }
  const play = { name: 'Play this line again' };
  await expectPlayed(transcript(page).getByRole('button', play).last());
  await shot(page, 'conversation-play');

  await page.getByRole('button', { name: 'Earlier runs…' }).click();
  const runs = page.getByRole('dialog', { name: 'Earlier runs' }).locator('tbody tr');
  await expect(runs).toContainText(['No fault', diagnosis]);
  for (const run of await runs.all()) await run.getByRole('checkbox').check();
  await shot(page, 'kept-runs');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Compare' }).click();
  const comparison = page.getByRole('dialog', { name: 'Two runs compared' });
  await expect(comparison.getByRole('row', { name: /^tts → agora_rtc/ }).getByRole('cell')).toHaveText([
    '–',
    'pcm_frame',
  ]);
  await expect(
    comparison
      .getByRole('row', { name: /^Greeting/ })
      .getByRole('cell')
      .first(),
  ).toContainText(diagnosis);
  await expectPlayed(comparison.getByRole('row', { name: /^Turn 1/ }).getByRole('button', play));
  await shot(page, 'runs-compared');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await runs.last().getByRole('button', { name: 'Open' }).click();
  await expect(page.getByRole('region', { name: 'Recording' }).getByRole('alert')).toContainText(diagnosis);
});
