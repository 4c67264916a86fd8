import { quote } from '../conversation/quote';
import type { Cause, Diagnosis } from '../diagnosis/causes';
import { NO_KEY, refusalIn } from '../diagnosis/complaints';
import type { Evidence, NodeEvidence } from '../diagnosis/evidence';
import type { Role } from '../model/app';
import { MESSAGE } from '../model/message-names';
import { type Finding, findingAt } from './finding';
import type { LoggedNodes, NodeRecord } from './nodes';

export const SPEECH_ROLES: Role[] = ['asr', 'llm', 'tts', 'realtime'];
/** No reply is heard when one of these is lost. Each is sent by a node of that role. */
const VITAL = new Map<string, Role | undefined>([
  [MESSAGE.asrResult, 'asr'],
  [MESSAGE.chatCompletion, 'control'],
  [MESSAGE.ttsText, 'control'],
  [MESSAGE.audio, undefined],
]);
const UNWIRED = /^Failed to send message: Failed to find destination of an? '\w+' message '(\w+)'/;
const MISFIT = /^See (?:in|out) \w+::(\w+) with invalid schema: (.*)/s;
const ADDON_FILE_REFUSED = /^Failed to set metadata for extension\(([^)]*)\), (.*)/;

/** Gives the fault of a runtime's line after which the app goes on, though it cannot work as it should. */
export function runtimeTroubleIn(record: NodeRecord, nodes: LoggedNodes): Finding | undefined {
  const [, owner, why] = ADDON_FILE_REFUSED.exec(record.text) ?? [];
  if (why) return findingAt(record, 'nodeFileRefused', { node: owner, error: quote(why) });
  const [, name = '', error] = UNWIRED.exec(record.text) ?? MISFIT.exec(record.text) ?? [];
  if (!VITAL.has(name)) return undefined;
  if (error) return findingAt(record, 'misfit', { node: record.node, name, error: quote(error) });
  const role = VITAL.get(name);
  const node = (role && nodes.withRole(role)) ?? nodes.audioSenderOn(record);
  return node === undefined ? undefined : findingAt(record, 'notWired', { node, name });
}

/**
 * Gives a node's complaint if it still stands and matters. Vendors drop idle connections and time out now and then,
 * so that of a node which has done its work is routine, unless it tells of a refusal.
 */
export function standingComplaint(node: NodeEvidence, spoke: boolean): Diagnosis | undefined {
  const { name, role, complaint, passedAt } = node;
  if (!complaint) return undefined;
  const { how, text, seq } = complaint;
  const refusal = refusalIn(text);
  const onPath = SPEECH_ROLES.includes(role);
  const worked = spoke || passedAt !== undefined;
  const telling = how !== 'warned' || (onPath && NO_KEY.test(text));
  if (!refusal && (worked || !telling)) return undefined;
  const type = how === 'reported' ? 'message' : 'log';
  return { cause: refusal ?? how, values: { node: name, error: text }, evidence: { type, seq } };
}

/** TEN's own controllers send their text to the node of this name. */
export const USUAL_VOICE = 'tts';

export function sendsTextToVoice({ text }: NodeRecord): boolean {
  return /^\[MainControlExtension\] Sent to TTS: .*text=\s*\S/.test(text);
}

/** A log shows only some messages, so these are the silences in it that speak for themselves. */
const SURE_SILENCES: Cause[] = ['noAudio', 'emptyReply'];

/** Gives what a silent turn's diagnosis may claim, given how little a log shows. */
export function claimOf(diagnosis: Diagnosis, { nodes }: Evidence): Diagnosis {
  const named = nodes.has(diagnosis.values.node ?? '');
  if (named && (!diagnosis.vague || SURE_SILENCES.includes(diagnosis.cause))) return diagnosis;
  return { cause: 'noReplyLogged', values: {}, evidence: diagnosis.evidence, vague: true };
}
