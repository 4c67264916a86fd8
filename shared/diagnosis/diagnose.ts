import type { Role } from '../model/app';
import type { MessageEntry } from '../trace/entry';
import type { Cause, Diagnosis } from './causes';
import type { Evidence, Passage } from './evidence';
import { at, dropFault, failureOf, faultOf, waitingFault } from './faults';

/** Finds the last message that carried the present turn forward, and asks what is wrong with whoever had to go on. */
export function diagnoseTurn(evidence: Evidence): Diagnosis {
  const found = followChain(evidence);
  if (!found.vague) return found;
  return anyNode(evidence, failureOf) ?? runFailure(evidence) ?? found;
}

/** Why a run failed, for when no turn tells. */
export function diagnoseRun(evidence: Evidence): Diagnosis | undefined {
  return evidence.runError === undefined ? undefined : (anyNode(evidence, failureOf) ?? runFailure(evidence));
}

/** Why the user's speech has given no transcript. */
export function diagnoseHearing(evidence: Evidence): Diagnosis {
  const listener = evidence.withRole('asr', 'realtime');
  if (!listener) return { cause: 'noListener', values: {}, vague: true };
  const node = listener.name;
  const fault = faultOf(evidence, node);
  if (fault) return fault;
  const transport = evidence.withRole('transport')?.name;
  if (listener.standIn === 'typed-text' && evidence.voice) return { cause: 'typedOnly', values: { node } };
  if (transport && listener.standIn !== 'typed-text') {
    if (!evidence.audioOut.has(transport)) return { cause: 'noMicrophone', values: { node: transport }, vague: true };
    const broken = followAudio(evidence, transport, ['asr', 'realtime']);
    if (broken) return broken;
  }
  return { cause: 'noTranscript', values: { node }, vague: true };
}

/** For a run that shows its logs and nodes, but not its messages. */
export function diagnoseFromLogs(evidence: Evidence): Diagnosis {
  return (
    anyNode(evidence, failureOf) ??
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
  const spoken = audio?.delivered ?? audio?.lost;
  if (spoken) {
    const node = evidence.withRole('transport')?.name ?? spoken.to ?? spoken.from;
    return (
      followAudio(evidence, spoken.from, ['transport']) ?? {
        cause: 'notPlayed',
        values: { node },
        evidence: at(spoken),
      }
    );
  }
  if (sentence) return stoppedAfter(evidence, sentence, 'noAudio');

  // A realtime model hears, thinks and speaks in one, so the messages between those steps are not there to miss.
  const realtime = evidence.withRole('tts') ? undefined : evidence.withRole('realtime')?.name;
  const realtimeFault = realtime === undefined ? undefined : faultOf(evidence, realtime);
  if (realtimeFault) return realtimeFault;
  const heard = transcript?.delivered ?? transcript?.lost;
  if (realtime && heard) return { cause: 'noAudio', values: { node: realtime, name: 'pcm_frame' }, vague: true };

  if (token) return stoppedAfter(evidence, token, 'noSentence');
  if (request) {
    const found = stoppedAfter(evidence, request, 'emptyReply');
    // The LLM may not have finished, or may have asked for a tool that has not.
    return (found.vague && request.delivered && waitingFault(evidence, request.delivered.from)) || found;
  }
  if (transcript) {
    const found = stoppedAfter(evidence, transcript, 'noRequest');
    return (found.vague && faultOf(evidence, evidence.turn.inertReader ?? '')) || found;
  }
  if (evidence.turn.turn > 0) return diagnoseHearing(evidence);
  return joined ? stoppedAfter(evidence, joined, 'noGreeting') : { cause: 'noJoin', values: {}, vague: true };
}

function stoppedAfter(evidence: Evidence, { delivered, lost }: Passage, otherwise: Cause): Diagnosis {
  if (!delivered) return dropFault(evidence, lost as MessageEntry);
  const node = delivered.to ?? delivered.from;
  return (
    faultOf(evidence, node) ??
    (lost && dropFault(evidence, lost)) ?? {
      cause: otherwise,
      values: { node, name: delivered.name },
      evidence: at(delivered),
      vague: true,
    }
  );
}

/** Follows audio from node to node. Gives nothing when it gets to a node with one of these roles. */
function followAudio(evidence: Evidence, start: string, goal: Role[]): Diagnosis | undefined {
  const target = evidence.withRole(...goal)?.name;
  const visited = new Set<string>();
  let last: MessageEntry | undefined;
  for (let node = start; !visited.has(node); node = last.to ?? node) {
    visited.add(node);
    const { delivered, lost, receivers = [] } = evidence.audioOut.get(node) ?? {};
    if (receivers.some((receiver) => goal.includes(evidence.roleOf(receiver) ?? 'other'))) return undefined;
    if (lost && (!delivered || lost.to === target)) {
      const found = dropFault(evidence, lost);
      return found.cause === 'notWired' && target
        ? { ...found, cause: 'audioNotWired', values: { ...found.values, to: target } }
        : found;
    }
    if (!delivered) break;
    last = delivered;
  }
  if (!last?.to) return undefined;
  const values = { node: last.to, from: last.from };
  return faultOf(evidence, last.to) ?? { cause: 'audioSwallowed', values, evidence: at(last) };
}
