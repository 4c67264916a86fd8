import { readFileSync } from 'node:fs';
import path from 'node:path';
import { installAgoraRtc } from '../test/agora-rtc';
import { brokenSample } from '../test/broken-sample';
import { writeFiles } from '../test/files';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { expectRunning, linesOf, listenToSpeaker, stopRun, transcript, trustFolder } from './support/run';

test('runs without keys, takes a missing wire while it runs, and asks before a swap is lost', async ({ patchbay }) => {
  const app = brokenSample(({ node, disconnect }) => {
    Object.assign(node('tts'), { addon: 'vendor_tts', property: { params: { key: '${env:VOICE_KEY}' } } });
    node('agora_rtc').property.subscribe_audio = false;
    disconnect('tts', 'pcm_frame');
  });
  const page = await patchbay.open(installAgoraRtc(writeFiles({ '.env': 'VOICE_KEY=\n' }, app)));
  const speaker = await listenToSpeaker(page);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Run').click();
  await trustFolder(page);
  await button('Run without keys').click();
  await expectRunning(page);

  const deaf = page.getByText('On TEN’s runtime the agent would be deaf');
  await expect(deaf).toBeVisible();
  await expect(transcript(page)).toContainText('whose audio (pcm_frame) is not connected to agora_rtc');
  await expectAccessible(page);
  await shot(page, 'unwired');
  await page.getByRole('tab', { name: /^Problems/ }).click();
  await button('Connect it to "agora_rtc"').click();
  await button('Turn it on').click();
  await expect(deaf).toBeHidden();
  await page.getByRole('tab', { name: 'Conversation' }).click();
  await expect(transcript(page)).toContainText('have been changed since');
  await expect(transcript(page)).not.toContainText('not connected');
  await shot(page, 'rewired');
  await button('Retry').click();
  await expect.poll(() => speaker.secondsAt(16_000)).toBeGreaterThan(1);
  await expect(transcript(page)).not.toContainText('Audio unavailable');
  await expect(linesOf(page, 'assistant')).toHaveCount(1);

  await button('Change voice…').click();
  await button('Swap').click();
  await expect(transcript(page)).toContainText('espeak_tts took over');
  await button('Stop').click();
  await shot(page, 'losing-swap');
  await button('Cancel').click();
  await expectRunning(page);

  await page.keyboard.press('ControlOrMeta+s');
  const saved = () => readFileSync(path.join(app, 'property.json'), 'utf8');
  await expect.poll(saved).toContain('"subscribe_audio": true');
  writeFiles({ 'property.json': saved().replaceAll('"name": "agora_rtc"', '"name": "rtc"') }, app);
  await expect(page.getByText('This run is out of date')).toBeVisible();
  await shot(page, 'out-of-date');
  await stopRun(page, { losingSwap: true });
});
