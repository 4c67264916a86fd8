import { joinBytes } from '../../../shared/audio/pcm';
import { asObject } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { VoiceTester } from '../voice-tester';
import { DumpCutShort } from './base-faults';
import type { Bench, Check } from './bench';
import { audioSettingsOf, type ConfigName, ratesAskedFor } from './configs';
import { SENTENCE, SHORT } from './texts';
import { speak, verifyDumpCount } from './verify';

async function rateWith(bench: Bench, config: ConfigName): Promise<{ rate: number; tester: VoiceTester }> {
  const tester: VoiceTester = await bench.start(config);
  await speak(tester, SENTENCE);
  await tester.stop();
  const frames = tester.received().filter(({ audio }) => audio);
  const rate = frames[0]?.audio?.sampleRate ?? 0;
  const other = frames.find(({ audio }) => audio?.sampleRate !== rate);
  if (other)
    tester.fail(`The sample rate changed from ${rate} to ${other.audio?.sampleRate} Hz within one request.`, other);
  return { rate, tester };
}

export const basicAudioSetting: Check = async (bench) => {
  const [one, two] = [bench.config('basic_audio_setting1'), bench.config('basic_audio_setting2')];
  const first = await rateWith(bench, 'basic_audio_setting1');
  const second = await rateWith(bench, 'basic_audio_setting2');
  if (audioSettingsOf(one) === audioSettingsOf(two)) {
    return `It speaks at ${first.rate} Hz. The two configs ask for the same format, so no change of rate was tried.`;
  }
  for (const [config, { rate, tester }] of [
    [one, first],
    [two, second],
  ] as const) {
    const asked = ratesAskedFor(config);
    if (asked.length > 0 && !asked.includes(rate)) {
      tester.fail(
        `The settings ask for ${asked[0]} Hz, but the audio has ${rate} Hz.`,
        tester.received().find(({ audio }) => audio),
      );
    }
  }
  if (first.rate === second.rate && ratesAskedFor(two).length === 0) {
    second.tester.fail(
      `Both configs gave ${first.rate} Hz.`,
      second.tester.received().find(({ audio }) => audio),
    );
  }
  return `It spoke at ${first.rate} Hz and at ${second.rate} Hz, as configured.`;
};

async function metricsBeforeEnd(bench: Bench, text: string): Promise<VoiceTester> {
  const tester: VoiceTester = await bench.start('basic_audio_setting1');
  await speak(tester, text);
  const first = tester.received().find(({ name }) => name === MESSAGE.metrics || name === MESSAGE.ttsAudioEnd);
  if (first?.name !== MESSAGE.metrics) tester.fail('No metrics came before tts_audio_end.', first);
  return tester;
}

export const cornerInput: Check = async (bench) => {
  await metricsBeforeEnd(bench, `  ${SENTENCE} 100%!\n`);
  return 'Text with padding, digits and a symbol was spoken, with metrics before the end.';
};

export const metrics: Check = async (bench) => {
  const tester: VoiceTester = await metricsBeforeEnd(bench, SENTENCE);
  for (const entry of tester.received().filter(({ name }) => name === MESSAGE.metrics)) {
    const { module, vendor, metrics } = entry.property;
    if (module !== 'tts' || !vendor || !asObject(metrics)) {
      tester.fail('metrics needs module "tts", a vendor and a metrics object.', entry);
    }
  }
  return 'Metrics with module, vendor and values came before tts_audio_end.';
};

export const metricsHaveTtfb: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('basic_audio_setting1');
  await speak(tester, SENTENCE);
  await tester.stop();
  const reports = tester.received().filter(({ name }) => name === MESSAGE.metrics);
  const report = reports.find(({ property }) => asObject(property.metrics)?.ttfb !== undefined);
  if (!report) tester.fail('No metrics held a ttfb.', reports[0]);
  const ttfb = asObject(report.property.metrics)?.ttfb;
  // It cannot have taken longer than the addon has been running.
  if (typeof ttfb !== 'number' || ttfb < 0 || ttfb > report.t) {
    tester.fail(
      `A ttfb of ${JSON.stringify(ttfb)} is not a time in milliseconds that this request can have taken.`,
      report,
    );
  }
  return `It reported a ttfb of ${ttfb} ms.`;
};

export const dump: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('dump');
  await speak(tester, SENTENCE);
  const [file] = await tester.dumps();
  if (!file) tester.fail('dump is on, but no audio was written to dump_path.');
  return `It wrote ${file.bytes.length} bytes to ${file.name}.`;
};

export const dumpEachRequestId: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('dump');
  const spoken = await speak(tester, SENTENCE, SHORT);
  await verifyDumpCount(tester, spoken.length);
  const files = await tester.dumps();
  for (const { request, end } of spoken) {
    if (!files.some(({ name }) => name.includes(request.id)))
      tester.fail(`No dump file is named after ${request.id}.`, end);
  }
  return 'Two requests gave two files, each named after its request_id.';
};

export const dumpMatchesAudio: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('dump');
  const spoken = await speak(tester, SENTENCE, SHORT);
  const files = await tester.dumps();
  for (const { request, frames, end } of spoken) {
    const sent = joinBytes(frames.map(({ pcm }) => pcm));
    if (files.some(({ bytes }) => bytes.equals(sent))) continue;
    const file = files.find(({ name }) => name.includes(request.id));
    if (!file) tester.fail(`No dump file holds the audio of ${request.id}.`, end);
    const at = sent.findIndex((byte, index) => byte !== file.bytes[index]);
    if (at === file.bytes.length) {
      throw new DumpCutShort(
        `${file.name} lacks its tail: it has ${at} bytes and ${sent.length} were sent.`,
        tester.entries,
        end,
      );
    }
    tester.fail(
      `${file.name} has ${file.bytes.length} bytes and ${sent.length} were sent. They differ from byte ${at < 0 ? sent.length : at}.`,
      end,
    );
  }
  return 'Both dumps equal the audio that was sent, byte for byte.';
};
