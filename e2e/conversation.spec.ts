import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { copySample, writeFiles } from '../test/files';
import { SPEECH_FILE } from '../test/speech';
import { selectNode, wire } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { linesOf, listenToSpeaker, say, startRun, stopRun, transcript } from './support/run';

function withVoice(app: string, addon: string, source: string) {
  const file = path.join(app, 'property.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"flite_tts"', `"${addon}"`));
  const api = {
    data_in: [{ name: 'tts_text_input' }, { name: 'tts_flush' }],
    audio_frame_out: [{ name: 'pcm_frame' }],
  };
  const folder = path.join(app, 'ten_packages/extension', addon);
  const dependencies = [{ type: 'system', name: 'ten_runtime_nodejs', version: '0.11' }];
  writeFiles(
    {
      'manifest.json': { type: 'extension', name: addon, version: '1.0.0', dependencies, api },
      'package.json': { main: 'index.js', type: 'module' },
      'index.js': source,
    },
    folder,
  );
  return app;
}

/** This voice's vendor refuses the word "refuse" once, and the voice throws once at the word "crash". */
const FAILING_VOICE = `
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Addon, AudioFrame, Data, Extension, RegisterAddonAsExtension } from 'ten-runtime-nodejs';
const speech = readFileSync(${JSON.stringify(SPEECH_FILE)});
let refusals = 1;
const failed = new Set();
class Voice extends Extension {
  async onData(env, data) {
    const input = JSON.parse(data.getPropertyToJson('')[0]);
    const send = (name, property) => {
      const message = Data.Create(name);
      message.setPropertyFromJson('', JSON.stringify(property));
      return env.sendData(message);
    };
    if (data.getName() === 'tts_flush') return send('tts_flush_end', { flush_id: input.flush_id });
    const { request_id, text, text_input_end } = input;
    const crashed = new URL('crashed', import.meta.url);
    if (text.includes('crash') && !existsSync(crashed)) {
      writeFileSync(crashed, '');
      throw new Error('The voice lost its nerve');
    }
    if (text.includes('refuse') && refusals-- > 0) {
      failed.add(request_id);
      await send('error', { id: request_id, module: 'tts', code: 1000, message: 'Quota exceeded', vendor_info: { code: '429' } });
    }
    if (text_input_end && !failed.has(request_id)) {
      const frame = AudioFrame.Create('pcm_frame');
      frame.setSampleRate(16000);
      frame.setNumberOfChannels(1);
      frame.setBytesPerSample(2);
      frame.setSamplesPerChannel(speech.length / 2);
      frame.allocBuf(speech.length);
      const buffer = frame.lockBuf();
      new Uint8Array(buffer).set(speech);
      frame.unlockBuf(buffer);
      await env.sendAudioFrame(frame);
    }
    if (text_input_end) await send('tts_audio_end', { request_id, reason: failed.delete(request_id) ? 3 : 1 });
  }
}
class Voices extends Addon {
  async onCreateInstance(_, name) { return new Voice(name); }
}
RegisterAddonAsExtension('failing_tts')(Voices);
`;

test('speaking over the agent, or pressing Stop speaking, silences it', async ({ patchbay }) => {
  const page = await patchbay.open(copySample());
  const speaker = await listenToSpeaker(page);
  await startRun(page);
  await expect(linesOf(page, 'assistant')).toHaveText(['Hello, I am the sample agent.']);

  await say(page, 'Tell me a story');
  await expect(linesOf(page, 'assistant').last()).toContainText('whenever you like');
  await say(page, 'Another story');
  await expect(transcript(page).locator('[data-outcome="interrupted"]').last()).toHaveText('Interrupted');

  await expect(linesOf(page, 'assistant')).toHaveCount(3);
  await expect.poll(speaker.queued).toBeGreaterThan(0);
  await page.getByRole('button', { name: 'Stop speaking' }).click();
  await expect(transcript(page).locator('[data-outcome="stopped"]')).toHaveText('Stopped by you');
  // The story has many seconds left, so the queue empties this soon only by being flushed.
  await expect.poll(speaker.queued, { timeout: 8000 }).toBe(0);
  await shot(page, 'conversation');
  await expectAccessible(page);

  await page.reload();
  await expect(linesOf(page, 'user')).toHaveText(['Tell me a story', 'Another story']);
  await stopRun(page);
});

test('the microphone reaches the speech-to-text node, with a level and a mute @desktop', async ({ patchbay }) => {
  const page = await patchbay.open(copySample());
  await startRun(page);
  await page.getByRole('button', { name: 'Microphone', exact: true }).click();
  await page.getByRole('dialog', { name: 'Get whisper_asr ready' }).getByRole('button', { name: 'Cancel' }).click();
  const level = () =>
    page.getByRole('meter', { name: 'Input level' }).evaluate((meter: HTMLMeterElement) => meter.value);
  await expect.poll(level, { intervals: [50] }).toBeGreaterThan(0);
  await expect(page.getByRole('combobox', { name: 'Input device' }).getByRole('option')).not.toHaveCount(0);
  await shot(page, 'microphone');
  await page.getByRole('button', { name: 'Mute', exact: true }).click();
  await expect.poll(level).toBe(0);

  await expect(wire(page, 'agora_rtc', 'stt', 'pcm_frame')).toContainText(/\d+/);
  await stopRun(page);
  await expect(page.getByRole('meter')).toHaveCount(0);
});

test('a voice that fails leaves the text, and can be retried or restarted', async ({ patchbay }) => {
  const page = await patchbay.open(withVoice(copySample(), 'failing_tts', FAILING_VOICE));
  const speaker = await listenToSpeaker(page);
  await startRun(page);
  await expect.poll(() => speaker.secondsAt(16_000)).toBeGreaterThan(0);

  await say(page, 'refuse');
  const trouble = transcript(page).locator('[data-outcome="audio-unavailable"]');
  await expect(trouble).toContainText('Audio unavailable');
  await expect(trouble).toContainText('Quota exceeded');
  await expect(linesOf(page, 'assistant').last()).toContainText('You said: refuse');
  await selectNode(page, 'tts');
  const inRun = page.getByRole('region', { name: 'In this run' });
  await expect(inRun).toContainText('Quota exceeded');
  await shot(page, 'audio-unavailable');

  const before = await speaker.secondsAt(16_000);
  await trouble.getByRole('button', { name: 'Retry' }).click();
  await expect.poll(() => speaker.secondsAt(16_000)).toBeGreaterThan(before);
  await expect(trouble).toHaveCount(0);
  await expect(linesOf(page, 'assistant')).toHaveCount(2);

  await say(page, 'crash');
  await expect(inRun).toContainText('The voice lost its nerve');
  await inRun.getByText('Traceback').click();
  await shot(page, 'crashed-node');
  await inRun.getByRole('button', { name: 'Restart node' }).click();
  await expect(inRun).toContainText('Running');
  await say(page, 'What did I say?');
  await expect(linesOf(page, 'assistant').last()).toContainText('you said: crash');
});
