import { randomUUID } from 'node:crypto';
import { asObject, formatPath, type JsonObject } from '../../../shared/model/json';
import { SecretValues } from '../../../shared/trace/secret-values';
import { describeError, type Entry, isEndOf, Misbehaviour, NoAnswer, type Probe } from '../probe';
import { withLeaves } from '../settings';
import { type Bench, type Check, Skip } from './bench';
import { credentialsOf } from './configs';
import { ODD_TEXTS, SHORT } from './texts';
import { ERROR_CODE, isError, refuseErrors } from './verify';

/** How long an odd text is given to end before the next is sent all the same. */
const ODD_TEXT_MS = 2000;

function isFatal(entry: Entry): boolean {
  return isError(entry) && entry.property.code === ERROR_CODE.fatal;
}

function verifyFatal(probe: Probe, error: Entry): string {
  if (!isFatal(error)) probe.fail(`The error has code ${JSON.stringify(error.property.code)}, not -1000.`, error);
  if (!error.property.message) probe.fail('The error has no message.', error);
  return `It refused with code -1000: ${error.property.message}`;
}

export const invalidRequiredParams: Check = async (bench) => {
  const probe: Probe = await bench.start('invalid');
  probe.say(probe.request(), SHORT);
  const answer = await probe.next('error', (entry) => isError(entry) || entry.audio);
  if (answer.audio) probe.fail('It spoke although its settings are invalid.', answer);
  // A vendor's refusal may first show as a lost connection.
  return verifyFatal(
    probe,
    isFatal(answer) ? answer : ((await probe.listen(bench.quietMs, isFatal, answer)) ?? answer),
  );
};

export const missRequiredParams: Check = async (bench) => {
  const probe = await bench.start('miss_required');
  return verifyFatal(probe, await probe.next('error', isError));
};

export const invalidTextHandling: Check = async (bench) => {
  const probe: Probe = await bench.start('basic_audio_setting1');
  refuseErrors(probe);
  for (const text of ODD_TEXTS) {
    const [odd, valid] = [probe.request(), probe.request()];
    await probe.listen(ODD_TEXT_MS, (entry) => isEndOf(odd)(entry) || isFatal(entry), probe.say(odd, text));
    const asked = probe.say(valid, SHORT);
    const after = `valid text after ${JSON.stringify(text)}`;
    const fatalAlready = probe.received().find(isFatal);
    const end =
      fatalAlready ?? (await probe.next(`tts_audio_end for ${after}`, (e) => isEndOf(valid)(e) || isFatal(e), asked));
    if (isFatal(end)) probe.fail(`${JSON.stringify(text)} was answered with a fatal error. ${describeError(end)}`, end);
    if (!probe.received(asked).some(({ audio }) => audio)) probe.fail(`No audio came for ${after}.`, end);
  }
  const errors = probe.received().filter(isError);
  for (const error of errors) {
    if (error.property.code !== ERROR_CODE.nonFatal || !asObject(error.property.vendor_info)?.vendor) {
      probe.fail('An error about odd text needs code 1000 and a vendor_info.', error);
    }
  }
  return `It still spoke after each of ${ODD_TEXTS.length} odd texts. ${errors.length} of them got a non-fatal error.`;
};

/** Asks for one line and stops, whatever comes of it. Only the messages and logs left behind matter. */
async function provoke(bench: Bench, config: JsonObject, text: string): Promise<void> {
  const probe = await bench.start(config);
  const request = probe.request();
  probe.say(request, text);
  await probe
    .next('answer', (entry) => isError(entry) || isEndOf(request)(entry))
    .catch((error) => {
      if (!(error instanceof NoAnswer)) throw error;
    });
  await probe.stop();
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
  const errorsIn = (entries: Entry[]): Entry[] => entries.filter((e) => e.direction === 'received' && isError(e));
  for (const name of ['miss_required', 'invalid', 'basic_audio_setting1'] as const) {
    if (bench.history().flatMap(errorsIn).length > 0) break;
    if (bench.has(name)) await provoke(bench, bench.config(name), name === 'basic_audio_setting1' ? '?!' : SHORT);
  }
  for (const entries of bench.history()) {
    for (const error of errorsIn(entries)) {
      const fault = shapeFault(error.property);
      if (fault) throw new Misbehaviour(`In an error, ${fault}.`, entries, error);
    }
  }
  const { length } = bench.history().flatMap(errorsIn);
  if (length === 0) throw new Skip('Nothing that was tried made it send an error.');
  return `Every error (${length} seen) has module, code, message and vendor_info as documented.`;
};

export const keyNotLogged: Check = async (bench) => {
  const config = bench.config('basic_audio_setting1');
  const keys = credentialsOf(config);
  if (keys.length === 0) throw new Skip('Its settings hold no key.');
  // Keys leak most often while a refusal is being logged, so a made-up one is tried as well.
  const madeUp = keys.map((key) => ({ ...key, value: `trial${randomUUID().replaceAll('-', '')}` }));
  await provoke(bench, config, SHORT);
  await provoke(bench, withLeaves(config, madeUp), SHORT);

  const logsIn = (entries: Entry[]): Entry[] => entries.filter(({ direction }) => direction === 'log');
  for (const { path, value } of [...keys, ...madeUp]) {
    const secret = new SecretValues();
    secret.add(String(value));
    for (const entries of bench.history()) {
      const leak = logsIn(entries).find(({ text = '' }) => secret.replace(text, '') !== text);
      if (leak) throw new Misbehaviour(`The value of ${formatPath(path)} appears in a log.`, entries, leak);
    }
  }
  return `No key appears in ${bench.history().flatMap(logsIn).length} log lines, plain or encoded.`;
};
