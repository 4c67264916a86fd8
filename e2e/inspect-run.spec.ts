import { brokenSample } from '../test/broken-sample';
import { selectWire, wire } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { linesOf, listenToSpeaker, say, startRun, stopRun } from './support/run';

test('follows a turn through its messages, its timeline and its logs, and sends a message of its own', async ({
  patchbay,
}) => {
  const app = brokenSample(({ graph, node, rewrite }) => {
    node('main_control').property.greeting = 'Hi.';
    rewrite('index.ts', 'this.turn += 1;', "this.turn += 1; this.env.logInfo('heard <b>' + text, 'key_point');");
    const flow = graph.connections.flatMap(({ data = [] }) => data).find(({ name }) => name === 'asr_result');
    const rules = [{ path: 'language', conversion_mode: 'fixed_value', value: 'en-GB' }];
    flow.dest[0].msg_conversion = { type: 'per_property', keep_original: true, rules };
  });
  const page = await patchbay.open(app);
  const tab = (name: string) => page.getByRole('tab', { name });
  const rows = page.getByRole('listbox', { name: 'Messages' }).getByRole('option');
  const detail = page.getByRole('region', { name: 'Message details' });
  await tab('Messages').click();
  await expect(page.getByText('No messages yet')).toBeVisible();
  await shot(page, 'messages-empty');

  await startRun(page);
  const speaker = await listenToSpeaker(page);
  for (const [index, line] of ['Tell me a story', 'Bye'].entries()) {
    await say(page, line);
    await expect(linesOf(page, 'assistant')).toHaveCount(index + 2);
    await expect.poll(speaker.queued).toBeGreaterThan(0);
  }

  await test.step('the timeline has each stage of each turn', async () => {
    await tab('Timeline').click();
    const turns = page.getByRole('listbox', { name: 'Turns' });
    await expect(turns.getByRole('option', { name: /Turn 2 Bye \d/ })).toBeVisible();
    await turns.getByRole('option', { name: /Turn 1/ }).click();
    const turn = page.getByRole('region', { name: 'Turn 1' });
    await expect(turn.getByRole('row')).toHaveText([
      /^Final transcript\+\d/,
      /^First LLM token\+\d/,
      /^First sentence\+\d/,
      /^First audio\+\d/,
    ]);
    await expect(turn).toContainText('Interrupted at');
    await shot(page, 'timeline');
    await expectAccessible(page);
  });

  await test.step('an edge shows its own traffic, before and after conversion', async () => {
    await expect(wire(page, 'stt', 'main_control', 'asr_result')).toContainText('2');
    await selectWire(page, 'stt', 'main_control', 'asr_result');
    await expect(rows).toHaveText([/Converted“Tell me a story”/, /Converted“Bye”/]);
    await rows.last().click();
    await expect(detail.getByRole('region', { name: 'Before conversion' })).not.toContainText('en-GB');
    await expect(detail.getByRole('region', { name: /^After conversion/ }).locator('mark')).toHaveText(
      '"language": "en-GB",',
    );
    await shot(page, 'messages-conversion');
    await page.getByRole('button', { name: /^Show all edges/ }).click();
    await page.getByRole('button', { name: 'Latest' }).click();
    await expect(rows.last()).toContainText('tts_audio_end');
    await expect(rows.last()).toBeInViewport();
  });

  await test.step('a log line leads to the messages around it, and a command shows its results', async () => {
    await tab('Logs').click();
    await page.getByRole('combobox', { name: 'Category' }).selectOption('key_point');
    await page.getByRole('searchbox', { name: 'Search logs' }).fill('heard bye');
    const lines = page.getByRole('listbox', { name: 'Logs' }).getByRole('option');
    await expect(lines).toHaveText([/heard <b>Bye$/]);
    await lines.click();
    await shot(page, 'logs');
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Messages around it' }).click();
    await expect(detail).toContainText('Turn 2');

    await page.getByRole('combobox', { name: 'Name' }).selectOption('chat_completion');
    await page.getByRole('combobox', { name: 'Kind' }).selectOption('Command');
    await expect(rows).toHaveCount(2);
    await page.getByRole('listbox', { name: 'Messages' }).press('End');
    const steps = detail.getByRole('region', { name: 'Command and results' }).getByRole('button');
    await expect(steps.nth(1)).toContainText('Goodbye!');
    await expect(steps.last()).toContainText('OK');
    await page.getByRole('combobox', { name: 'Name' }).selectOption('');
    await page.getByRole('combobox', { name: 'Kind' }).selectOption('');
    await shot(page, 'messages-command');
    await expectAccessible(page);
  });

  await test.step('a copied message is changed and sent', async () => {
    await page.getByRole('searchbox', { name: 'Search messages' }).fill('asr_result bye');
    await expect(rows).toHaveCount(1);
    await rows.click();
    await expect(detail).toContainText('asr_result');
    await detail.getByRole('button', { name: 'Edit and send again' }).click();
    const dialog = page.getByRole('dialog', { name: 'Send a message' });
    await dialog.getByRole('textbox', { name: 'text', exact: true }).fill('Pineapple');
    await shot(page, 'send-message');
    await expectAccessible(page);
    await dialog.getByRole('button', { name: 'Send', exact: true }).click();
    await page.getByRole('searchbox', { name: 'Search messages' }).fill('tts_text_input pineapple');
    await expect(rows).toHaveText([/You said: Pineapple/]);
  });

  await test.step('after Stop, the voice can still be played from its waveform', async () => {
    await stopRun(page);
    await page.getByRole('searchbox', { name: 'Search messages' }).fill('tts pcm_frame');
    await page.getByRole('combobox', { name: 'Turn' }).selectOption('Turn 2');
    await expect(rows).toHaveCount(1);
    await rows.click();
    const before = await speaker.secondsAt(16_000);
    await detail.getByRole('button', { name: 'Play audio' }).click();
    await expect(detail.getByRole('slider')).not.toHaveAttribute('aria-valuenow', '0');
    expect(await speaker.secondsAt(16_000)).toBeGreaterThan(before + 1);
    await shot(page, 'messages-audio');
  });
});
