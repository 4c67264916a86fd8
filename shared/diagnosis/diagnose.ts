import type { Milestone } from '../conversation/milestones';
import { audioSenders } from '../graph/speech-path';
import { MESSAGE } from '../model/message-names';
import type { HiddenFault } from '../model/run-events';
import type { MessageEntry } from '../trace/entry';
import type { Cause, Diagnosis } from './causes';
import type { Evidence } from './evidence';
import { at, dropFault, faultOf, nodeFailure, waitingFault } from './faults';

/** Finds the last message that carried the present turn forward, and asks what is wrong with whoever had to go on. */
export function diagnoseTurn(evidence: Evidence): Diagnosis {
  const found = followChain(evidence);
  if (!found.vague) return found;
  // A node that is down off the path, or past the place where the chain stopped, has not caused the silence.
  const down = evidence.path.controllers.map((node) => nodeFailure(evidence, node)).find(Boolean);
  return down ?? runFailure(evidence) ?? found;
}

/** Says why the agent would be deaf or mute on TEN's runtime. */
export function diagnoseHiddenFault(hidden: HiddenFault): Diagnosis {
  if (hidden.fault === 'file-refused')
    return { cause: 'wouldBeRefused', values: { place: hidden.place, error: hidden.error } };
  const { node } = hidden;
  if (hidden.fault !== 'no-audio-wire') {
    return { cause: hidden.fault === 'not-subscribed' ? 'notSubscribed' : 'notPublished', values: { node } };
  }
  return hidden.from
    ? { cause: 'noAudioWire', values: { node, from: hidden.from } }
    : { cause: 'noAudioSource', values: { node } };
}

/** Says why a run failed, for when no turn tells. */
export function diagnoseRun(evidence: Evidence): Diagnosis | undefined {
  return evidence.runError === undefined ? undefined : (anyNode(evidence, nodeFailure) ?? runFailure(evidence));
}

/** Says why the user's speech has given no transcript. */
export function diagnoseHearing(evidence: Evidence): Diagnosis {
  const listener = evidence.withRole('asr', 'realtime');
  if (!listener) return { cause: 'noListener', values: {}, vague: true };
  const node = listener.name;
  const fault = faultOf(evidence, node);
  if (fault) return fault;
  const [transport] = evidence.path.microphones;
  const typed = listener.standIn === 'typed-text' || listener.standIn === 'realtime';
  if (typed && evidence.voice) return { cause: 'typedOnly', values: { node } };
  if (transport && !typed) {
    if (!evidence.audioOut.has(transport)) return { cause: 'noMicrophone', values: { node: transport }, vague: true };
    const broken = followAudio(evidence, transport, evidence.path.ears);
    if (broken) return broken;
  }
  return { cause: 'noTranscript', values: { node }, vague: true };
}

/** Diagnoses a run that shows its logs and nodes, but not its messages. */
export function diagnoseFromLogs(evidence: Evidence): Diagnosis {
  return (
    anyNode(evidence, nodeFailure) ??
    runFailure(evidence) ??
    anyNode(evidence, seenFaultOf) ?? { cause: 'noMessages', values: {}, vague: true }
  );
}

function seenFaultOf(evidence: Evidence, node: string): Diagnosis | undefined {
  const fault = faultOf(evidence, node);
  return fault?.vague ? undefined : fault;
}

function runFailure({ runError }: Evidence): Diagnosis | undefined {
  return runError === undefined ? undefined : { cause: 'runFailed', values: { error: runError } };
}

function anyNode(
  evidence: Evidence,
  ask: (evidence: Evidence, node: string) => Diagnosis | undefined,
): Diagnosis | undefined {
  return [...evidence.nodes.keys()].map((node) => ask(evidence, node)).find((found) => found !== undefined);
}

function followChain(evidence: Evidence): Diagnosis {
  const { joined, transcript, request, token, sentence, audio } = evidence.turn.passages;
  const { speakers, voices } = evidence.path;
  const spoken = audio?.delivered ?? audio?.lost;
  if (spoken) {
    const values = { node: speakers[0] ?? spoken.to ?? spoken.from };
    return followAudio(evidence, spoken.from, speakers) ?? { cause: 'notPlayed', values, evidence: at(spoken) };
  }
  // The controller may address a voice that is cut off, while another voice has the wire to the speakers.
  const asked = sentence?.delivered?.to;
  const cutOff = asked && evidence.roleOf(asked) === 'tts' && !voices.includes(asked);
  if (sentence)
    return (cutOff && followAudio(evidence, asked, speakers)) || stoppedAfter(evidence, 'sentence', 'noAudio');

  // A realtime model hears, thinks and speaks in one, so the messages between those steps are not there to miss.
  const realtime = voices.every((node) => evidence.roleOf(node) === 'realtime') ? voices[0] : undefined;
  const realtimeFault = realtime === undefined ? undefined : faultOf(evidence, realtime);
  if (realtimeFault) return realtimeFault;
  if (realtime && (transcript || token || evidence.turn.askedModel)) {
    const name = transcript || token ? MESSAGE.audio : MESSAGE.realtimeRespond;
    return toolFault(evidence) ?? { cause: 'noAudio', values: { node: realtime, name }, vague: true };
  }

  if (token) return orElse(stoppedAfter(evidence, 'token', 'noSentence'), () => replyFault(evidence));
  if (request) return orElse(stoppedAfter(evidence, 'request', 'emptyReply'), () => replyFault(evidence));
  if (transcript) return detourFault(evidence) ?? stoppedAfter(evidence, 'transcript', 'noRequest');
  if (evidence.turn.turn > 0) return diagnoseHearing(evidence);
  if (!joined) return { cause: 'noJoin', values: {}, vague: true };
  const { unheardSession } = evidence;
  return orElse(
    stoppedAfter(evidence, 'joined', 'noGreeting'),
    () => unheardSession && dropFault(evidence, unheardSession),
  );
}

/** A guess gives way to a fault that was seen. A mere warning does so too, since it may be about something else. */
function orElse(found: Diagnosis, other: () => Diagnosis | undefined): Diagnosis {
  return ((found.vague || found.cause === 'warned') && other()) || found;
}

/** Says why the LLM's reply did not come to an end that could be spoken. */
export function replyFault(evidence: Evidence): Diagnosis | undefined {
  const { passages, finish, reasoning, refusals } = evidence.turn;
  const request = passages.request?.delivered;
  if (!request?.to) return undefined;
  if (refusals.has(request.to)) return faultOf(evidence, request.to);
  const values = { node: request.to, reason: finish?.reason ?? '' };
  const cutShort = /length|max_?(output_)?tokens/.test(values.reason);
  if (/filter|safety|refus|prohibited|block|recitation|guardrail|sensitive/.test(values.reason)) {
    return { cause: 'filtered', values, evidence: finish?.at };
  }
  const waiting = toolFault(evidence) ?? waitingFault(evidence, request.from);
  if (waiting || passages.token) return waiting;
  if (reasoning) return { cause: cutShort ? 'tokensSpentReasoning' : 'onlyReasoning', values, evidence: at(reasoning) };
  return cutShort ? { cause: 'outOfTokens', values, evidence: finish?.at } : undefined;
}

function toolFault(evidence: Evidence): Diagnosis | undefined {
  const { toolCall: call, refusals } = evidence.turn;
  if (call?.dropped) return dropFault(evidence, call);
  if (!call?.to) return undefined;
  return refusals.has(call.to) ? faultOf(evidence, call.to) : waitingFault(evidence, call.from);
}

/** Says why the user's words did not come back from the turn detector that the controller gave them to. */
function detourFault(evidence: Evidence): Diagnosis | undefined {
  const { out, back } = evidence.turn.detour ?? {};
  if (!out?.to || (back && !back.dropped)) return undefined;
  const lost = [out, back].find((message) => message?.dropped);
  if (lost) return dropFault(evidence, lost);
  const values = { node: out.to, from: out.from };
  return faultOf(evidence, out.to) ?? { cause: 'textHeld', values, evidence: at(out), vague: true };
}

function stoppedAfter(evidence: Evidence, milestone: Milestone, otherwise: Cause): Diagnosis {
  const { delivered, lost } = evidence.turn.passages[milestone] ?? {};
  const meant = evidence.receiversOf(milestone);
  const arrived = meant.includes(delivered?.to ?? '');
  if (!delivered || (lost && !arrived)) return dropFault(evidence, lost as MessageEntry);
  const node = delivered.to ?? delivered.from;
  const [to] = meant;
  const passesOn = evidence.edges.some((edge) => edge.from === node && meant.includes(edge.to));
  if (to && !arrived && !passesOn && !['llm', 'tts'].includes(evidence.roleOf(node) ?? '')) {
    return { cause: 'notWiredTo', values: { node: delivered.from, name: delivered.name, to }, evidence: at(delivered) };
  }
  return (
    faultOf(evidence, node) ?? {
      cause: otherwise,
      values: { node, name: delivered.name },
      evidence: at(delivered),
      vague: true,
    }
  );
}

/** Follows audio from node to node. Gives nothing when it gets to one of the goals. */
function followAudio(evidence: Evidence, start: string, goals: string[]): Diagnosis | undefined {
  const [target] = goals;
  const onTheWay = audioSenders({ nodes: [...evidence.nodes.values()], edges: evidence.edges }, goals);
  const visited = new Set<string>();
  let last: MessageEntry | undefined;
  for (let node = start; !visited.has(node); node = last.to ?? node) {
    visited.add(node);
    const { delivered, lost, receivers = [] } = evidence.audioOut.get(node) ?? {};
    if (receivers.some((receiver) => goals.includes(receiver))) return undefined;
    if (lost && (!delivered || goals.includes(lost.to ?? '') || onTheWay.has(lost.to ?? ''))) {
      const found = dropFault(evidence, lost);
      return found.cause === 'notWired' && target
        ? { ...found, cause: 'audioNotWired', values: { ...found.values, to: target } }
        : found;
    }
    if (!delivered) break;
    const onward = receivers.find((receiver) => onTheWay.has(receiver) || evidence.audioOut.has(receiver));
    // A node that only listens in, such as a recorder, was never going to pass the audio on.
    if (!onward && target && evidence.edges.length > 0) {
      return { cause: 'audioNotWired', values: { node, name: delivered.name, to: target }, evidence: at(delivered) };
    }
    last = { ...delivered, to: onward ?? delivered.to };
  }
  if (!last?.to) return undefined;
  const values = { node: last.to, from: last.from };
  return faultOf(evidence, last.to) ?? { cause: 'audioSwallowed', values, evidence: at(last) };
}
