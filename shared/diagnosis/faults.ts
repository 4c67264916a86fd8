import { milestoneOf } from '../conversation/milestones';
import { quote, TRACEBACK } from '../conversation/quote';
import type { MessageEntry } from '../trace/entry';
import type { Cause, Diagnosis } from './causes';
import { refusalIn } from './complaints';
import type { Evidence, NodeEvidence } from './evidence';

/** An audio frame is listed under the first of its stretch. */
export function at({ seq, stream }: { seq: number; stream?: number }): Diagnosis['evidence'] {
  return { type: 'message', seq: stream ?? seq };
}

/** A process that died by itself may have printed why. */
function crashWords(error: NodeEvidence['error']): string {
  const { message = 'no reason given', traceback = '' } = error ?? {};
  return quote(message.startsWith('Its process') && traceback.includes(TRACEBACK) ? traceback : message);
}

/** Says that the node is down, if it is. */
export function nodeFailure(evidence: Evidence, name: string): Diagnosis | undefined {
  const node = evidence.nodes.get(name);
  if (node?.state !== 'failed') return undefined;
  const where: Diagnosis['evidence'] = { type: 'log', seq: node.seq };
  const variable = node.error?.unsetVariable;
  return variable
    ? { cause: 'unsetVariable', values: { node: name, variable }, evidence: where }
    : {
        cause: node.started ? 'crashed' : 'couldNotStart',
        values: { node: name, error: crashWords(node.error) },
        evidence: where,
      };
}

/** Gives what is wrong with a node that should have carried the turn on, the surest sign first. */
export function faultOf(evidence: Evidence, name: string, visited: string[] = []): Diagnosis | undefined {
  const node = evidence.nodes.get(name);
  if (!node || visited.includes(name)) return undefined;
  const failure = nodeFailure(evidence, name);
  if (failure) return failure;
  if (node.standIn === 'inert') return { cause: 'inert', values: { node: name } };

  const quoting = (cause: Cause, error: string, where: Diagnosis['evidence'], command = ''): Diagnosis => ({
    cause: refusalIn(error) ?? cause,
    values: { node: name, error, name: command },
    evidence: where,
  });
  const { complaint, passedAt = -1 } = node;
  const complained =
    complaint &&
    quoting(complaint.how, complaint.text, {
      type: complaint.how === 'reported' ? 'message' : 'log',
      seq: complaint.seq,
    });
  if (complaint?.how === 'reported') return complained;
  const refusal = evidence.turn.refusals.get(name);
  if (refusal) {
    // TEN's LLM base class answers a failure with an empty result, and puts the reason in the log.
    const reason = refusal.text || (complaint?.text ?? '');
    return quoting(reason ? 'commandFailed' : 'commandFailedBare', reason, at(refusal), refusal.name);
  }

  const blocked = waitingFault(evidence, name, visited);
  if (blocked) return blocked;
  const drop = evidence.turn.drops.get(name);
  if (drop && drop.seq >= passedAt) return dropFault(evidence, drop);
  if (complained) return complained;
  if (node.state === 'starting') return { cause: 'starting', values: { node: name } };
  // A realtime model announces its session, and may report nothing when the vendor closes the socket instead.
  return node.role === 'realtime' && !node.worked
    ? { cause: 'noSession', values: { node: name }, vague: true }
    : undefined;
}

/** Says whose answer the node is waiting for. It has not waited for a command if it has carried the turn on since. */
export function waitingFault(evidence: Evidence, name: string, visited: string[] = []): Diagnosis | undefined {
  const passedAt = evidence.nodes.get(name)?.passedAt ?? -1;
  const command = [...evidence.pending.values()].findLast(
    ({ from, during, seq }) => from === name && during >= evidence.turn.turn - 1 && seq >= passedAt,
  );
  if (!command?.to) return undefined;
  return (
    nodeFailure(evidence, command.to) ??
    (visited.includes(command.to) ? undefined : waitingFault(evidence, command.to, [...visited, name])) ?? {
      cause: 'unanswered',
      values: { node: command.to, from: name, name: command.name },
      evidence: at(command),
    }
  );
}

export function dropFault(evidence: Evidence, message: MessageEntry): Diagnosis {
  const { from, to = '', name, dropped } = message;
  const values = { node: from, to, name, error: quote(dropped?.detail ?? '') };
  const found = (cause: Cause, more = {}): Diagnosis => ({
    cause,
    values: { ...values, ...more },
    evidence: at(message),
  });
  switch (dropped?.reason) {
    case 'no-such-node': {
      const milestone = milestoneOf(message, evidence.roleOf);
      const forModel = name.startsWith('mllm_') ? evidence.path.voices : [];
      const [actual, ...others] = milestone ? evidence.receiversOf(milestone) : forModel;
      return actual && others.length === 0 ? found('renamed', { actual }) : found('noSuchNode');
    }
    case 'node-down':
      return nodeFailure(evidence, to) ?? found('nodeDown', { node: to });
    case 'schema':
      return found('misfit');
    case 'conversion':
      return found('conversion');
    default:
      return found('notWired');
  }
}
