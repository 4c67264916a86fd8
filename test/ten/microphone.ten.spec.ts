import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, shot, test } from '../../e2e/support/patchbay';
import { linesOf, listenToSpeaker, startRun } from '../../e2e/support/run';
import { mergeProperty } from '../../shared/model/settings';
import { copyExample } from './checkout';
import { startVendors, type Vendors } from './vendors';

/** Its default speech to text needs a newer ten_ai_base than its lock file names, so another of its addons listens. */
function pointAtLoopback(app: string, { settings }: Vendors) {
  const file = path.join(app, 'property.json');
  const property = JSON.parse(readFileSync(file, 'utf8'));
  property.ten.predefined_graphs.length = 1;
  for (const node of property.ten.predefined_graphs[0].graph.nodes) {
    if (node.name === 'stt') Object.assign(node, { addon: 'smallest_asr_python', property: {} });
    node.property = mergeProperty(node.property ?? {}, settings[node.addon as keyof typeof settings] ?? {});
  }
  writeFileSync(file, JSON.stringify(property, null, 2));
  return app;
}

let vendors: Vendors;
test.beforeEach(async () => {
  vendors = await startVendors();
});
test.afterEach(() => vendors.close());

test("the microphone reaches voice-assistant's real speech to text, and the answer the speaker", async ({
  patchbay,
}) => {
  const page = await patchbay.open(pointAtLoopback(copyExample('voice-assistant'), vendors));
  const speaker = await listenToSpeaker(page);
  await startRun(page);
  await expect(linesOf(page, 'assistant')).toHaveText(['TEN Agent connected. How can I help you today?']);
  await expect.poll(() => speaker.secondsAt(16_000)).toBeGreaterThan(1.5);
  await expect.poll(() => speaker.queued()).toBe(0);
  const greeting = await speaker.secondsAt(16_000);
  expect(vendors.heard.peak).toBe(0);

  // Chromium's fake microphone beeps, and the vendor gives this text only once it has heard a sound.
  vendors.transcripts.push('Can you hear me?');
  await page.getByRole('button', { name: 'Microphone', exact: true }).click();
  await expect(linesOf(page, 'user')).toHaveText(['Can you hear me?']);
  expect(vendors.heard.peak).toBeGreaterThan(0.02);
  await expect(linesOf(page, 'assistant').last()).toHaveText('You said Can you hear me. Anything else?');
  await expect.poll(() => speaker.secondsAt(16_000)).toBeGreaterThan(greeting + 1.5);
  await shot(page, 'voice-assistant');
});
