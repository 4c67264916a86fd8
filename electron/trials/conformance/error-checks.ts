import { randomUUID } from 'node:crypto';
import { findNotSpeech, type SoundKind } from '../../../shared/audio/judge-sound';
import { ERROR_CODE } from '../../../shared/conversation/names';
import { asObject, formatPath, type JsonObject } from '../../../shared/model/json';
import { SecretValues } from '../../../shared/trace/secret-values';
import { type Leaf, withLeaves } from '../settings';
import { recordTake } from '../take';
import { AddonFault, describeError, type Exchange, isEndOf, NoAnswer, type VoiceTester } from '../voice-tester';
import { type Bench, type Check, Skip } from './bench';
import { credentialsOf } from './configs';
import { ODD_TEXTS, SHORT } from './texts';
import { isError, refuseErrors } from './verify';

/** An odd text is given this long to end before the next is sent all the same. */
const ODD_TEXT_MS = 2000;

function isFatal(entry: Exchange): boolean {
  return isError(entry) && entry.property.code === ERROR_CODE.fatal;
}

function verifyFatal(tester: VoiceTester, error: Exchange): string {
  if (!isFatal(error)) tester.fail(`The error has code ${JSON.stringify(error.property.code)}, not -1000.`, error);
  if (!error.property.message) tester.fail('The error has no message.', error);
  return `It refused with code -1000: ${error.property.message}`;
}

export const invalidRequiredParams: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('invalid');
  tester.say(tester.request(), SHORT);
  const answer = await tester.next('error', (entry) => isError(entry) || entry.audio);
  if (answer.audio) tester.fail('It spoke although its settings are invalid.', answer);
  // A vendor's refusal may first show as a lost connection.
  return verifyFatal(
    tester,
    isFatal(answer) ? answer : ((await tester.listen(bench.quietMs, isFatal, answer)) ?? answer),
  );
};

export const missRequiredParams: Check = async (bench) => {
  const tester = await bench.start('miss_required');
  return verifyFatal(tester, await tester.next('error', isError));
};

export const invalidTextHandling: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('basic_audio_setting1');
  refuseErrors(tester);
  for (const text of ODD_TEXTS) {
    const [odd, valid] = [tester.request(), tester.request()];
    await tester.listen(ODD_TEXT_MS, (entry) => isEndOf(odd)(entry) || isFatal(entry), tester.say(odd, text));
    const asked = tester.say(valid, SHORT);
    const after = `valid text after ${JSON.stringify(text)}`;
    const fatalAlready = tester.received().find(isFatal);
    const end =
      fatalAlready ?? (await tester.next(`tts_audio_end for ${after}`, (e) => isEndOf(valid)(e) || isFatal(e), asked));
    if (isFatal(end))
      tester.fail(`${JSON.stringify(text)} was answered with a fatal error. ${describeError(end)}`, end);
    if (!tester.received(asked).some(({ audio }) => audio)) tester.fail(`No audio came for ${after}.`, end);
  }
  const errors = tester.received().filter(isError);
  for (const error of errors) {
    if (error.property.code !== ERROR_CODE.nonFatal || !asObject(error.property.vendor_info)?.vendor) {
      tester.fail('An error about odd text needs code 1000 and a vendor_info.', error);
    }
  }
  return `It still spoke after each of ${ODD_TEXTS.length} odd texts. ${errors.length} of them got a non-fatal error.`;
};

/** Asks for one line and stops, whatever comes of it. Only the messages and logs left behind matter. */
async function askOnce(bench: Bench, config: JsonObject, text: string): Promise<void> {
  const tester = await bench.start(config);
  const request = tester.request();
  tester.say(request, text);
  await tester
    .next('answer', (entry) => isError(entry) || isEndOf(request)(entry))
    .catch((error) => {
      if (!(error instanceof NoAnswer)) throw error;
    });
  await tester.stop();
}

function shapeFault({ module, code, message, id, vendor_info, metadata }: JsonObject): string | undefined {
  if (module !== 'tts') return 'module must be "tts"';
  if (code !== ERROR_CODE.fatal && code !== ERROR_CODE.nonFatal) return 'code must be the number -1000 or 1000';
  if (typeof message !== 'string' || !message) return 'message must be a text that is not empty';
  if (id !== undefined && typeof id !== 'string') return 'id must be a string';
  if (metadata !== undefined && !asObject(metadata)) return 'metadata must be an object';
  const vendor = asObject(vendor_info);
  if (!vendor?.vendor) return 'vendor_info must name the vendor';
  const wrong = ['vendor', 'code', 'message'].find((key) => typeof (vendor[key] ?? '') !== 'string');
  return wrong && `vendor_info.${wrong} must be a string`;
}

export const errorShape: Check = async (bench) => {
  const errorsIn = (entries: Exchange[]): Exchange[] => entries.filter((e) => e.direction === 'received' && isError(e));
  for (const name of ['miss_required', 'invalid', 'basic_audio_setting1'] as const) {
    if (bench.history().flatMap(errorsIn).length > 0) break;
    if (bench.has(name)) await askOnce(bench, bench.config(name), name === 'basic_audio_setting1' ? '?!' : SHORT);
  }
  for (const entries of bench.history()) {
    for (const error of errorsIn(entries)) {
      const fault = shapeFault(error.property);
      if (fault) throw new AddonFault(`In an error, ${fault}.`, entries, error);
    }
  }
  const { length } = bench.history().flatMap(errorsIn);
  if (length === 0) throw new Skip('Nothing that was tried made it send an error.');
  return `Every error (${length} seen) has module, code, message and vendor_info as documented.`;
};

function madeUpKeys(keys: Leaf[]): Leaf[] {
  return keys.map((key) => ({ ...key, value: `trial${randomUUID().replaceAll('-', '')}` }));
}

async function faultWithRealKey(bench: Bench, config: JsonObject): Promise<SoundKind | undefined> {
  return findNotSpeech((await recordTake(await bench.start(config), SHORT)).frames)?.kind;
}

/** An empty key is usually caught before the vendor is asked, so only a wrong one shows what becomes of a refusal. */
export const wrongKey: Check = async (bench) => {
  const config = bench.config('basic_audio_setting1');
  const keys = credentialsOf(config);
  if (keys.length === 0) throw new Skip('Its settings hold no key.');
  const tester: VoiceTester = await bench.start(withLeaves(config, madeUpKeys(keys)));
  const request = tester.request();
  const asked = tester.say(request, SHORT);
  const end = await tester.next('answer to a request with a wrong key', (e) => isError(e) || isEndOf(request)(e));
  const heard = tester.received().filter(({ audio }) => audio?.pcm.length);
  if (heard.length > 0) {
    const notSpeech = findNotSpeech(heard.flatMap(({ audio }) => audio ?? []));
    // A voice that gives the same with its real key has not been refused, and is for the sound checks to report.
    const refused =
      notSpeech && (notSpeech.kind === 'text' || notSpeech.kind !== (await faultWithRealKey(bench, config)));
    if (refused) tester.fail(`With a wrong key it sends audio in place of an error. ${notSpeech.message}`, heard[0]);
    throw new Skip('It speaks with a made-up key too, so nothing checks the key.');
  }
  const error = isError(end) ? end : await tester.listen(bench.quietMs, isError, asked);
  if (!error) tester.fail('With a wrong key it stays silent and sends no error.', end);
  return `It reported the refusal. ${describeError(error)}`;
};

export const keyNotLogged: Check = async (bench) => {
  const config = bench.config('basic_audio_setting1');
  const keys = credentialsOf(config);
  if (keys.length === 0) throw new Skip('Its settings hold no key.');
  // Keys leak most often while a refusal is being logged, so a made-up one is tried as well.
  const madeUp = madeUpKeys(keys);
  await askOnce(bench, config, SHORT);
  await askOnce(bench, withLeaves(config, madeUp), SHORT);

  const logsIn = (entries: Exchange[]): Exchange[] => entries.filter(({ direction }) => direction === 'log');
  for (const { path, value } of [...keys, ...madeUp]) {
    const secret = new SecretValues();
    secret.add(String(value));
    for (const entries of bench.history()) {
      const leak = logsIn(entries).find(({ text = '' }) => secret.replace(text, '') !== text);
      if (leak) throw new AddonFault(`The value of ${formatPath(path)} appears in a log.`, entries, leak);
    }
  }
  return `No key appears in ${bench.history().flatMap(logsIn).length} log lines, plain or encoded.`;
};
