import type { Role } from '../model/app';
import type { MessageEntry } from '../trace/entry';
import { quote } from '../trace/payloads';
import type { Cause, Diagnosis } from './causes';
import type { Evidence } from './evidence';
import { type Milestone, milestoneOf } from './milestones';

const KEY_REFUSED = /\b40[13]\b|unauthori[sz]ed|(invalid|incorrect)[ _]api[ _]?key/i;
const RECEIVER_ROLE: Partial<Record<Milestone, Role>> = { request: 'llm', sentence: 'tts' };

/** An audio frame is listed under the first of its stretch. */
export function at({ seq, stream }: { seq: number; stream?: number }): Diagnosis['evidence'] {
  return { type: 'message', seq: stream ?? seq };
}

/** That the node is down, if it is. */
export function failureOf(evidence: Evidence, name: string): Diagnosis | undefined {
  const node = evidence.nodes.get(name);
  if (node?.state !== 'failed') return undefined;
  const where: Diagnosis['evidence'] = { type: 'log', seq: node.seq };
  const variable = node.error?.unsetVariable;
  return variable
    ? { cause: 'unsetVariable', values: { node: name, variable }, evidence: where }
    : {
        cause: 'crashed',
        values: { node: name, error: quote(node.error?.message ?? 'no reason given') },
        evidence: where,
      };
}

/** What is wrong with a node that should have carried the turn on, the surest sign first. */
export function faultOf(evidence: Evidence, name: string, visited: string[] = []): Diagnosis | undefined {
  const node = evidence.nodes.get(name);
  if (!node || visited.includes(name)) return undefined;
  const failure = failureOf(evidence, name);
  if (failure) return failure;
  if (node.standIn === 'inert') return { cause: 'inert', values: { node: name } };

  const complaint = (cause: Cause, error: string, where: Diagnosis['evidence'], command = ''): Diagnosis => ({
    cause: KEY_REFUSED.test(error) ? 'keyRefused' : cause,
    values: { node: name, error, name: command },
    evidence: where,
  });
  const { reported, logged } = node;
  if (reported) return complaint('reported', reported.text, at(reported));
  const refusal = evidence.turn.refusals.get(name);
  if (refusal) {
    // TEN's LLM base class answers a failure with an empty result, and puts the reason in the log.
    const reason = refusal.text || (logged?.during === evidence.turn.turn ? logged.text : '');
    return complaint(reason ? 'commandFailed' : 'commandFailedBare', reason, at(refusal), refusal.name);
  }

  const blocked = waitingFault(evidence, name, visited);
  if (blocked) return blocked;
  const drop = evidence.turn.drops.get(name);
  if (drop) return dropFault(evidence, drop);
  if (logged) return complaint('logged', logged.text, { type: 'log', seq: logged.seq });
  if (node.state === 'starting') return { cause: 'starting', values: { node: name } };
  // A realtime model announces its session, and may report nothing when the vendor closes the socket instead.
  return node.role === 'realtime' && !node.worked
    ? { cause: 'noSession', values: { node: name }, vague: true }
    : undefined;
}

/** That the node waits for the answer to a command of this turn, or of the speech that began it. */
export function waitingFault(evidence: Evidence, name: string, visited: string[] = []): Diagnosis | undefined {
  const command = [...evidence.pending.values()].findLast(
    ({ from, during }) => from === name && during >= evidence.turn.turn - 1,
  );
  if (!command?.to) return undefined;
  return (
    failureOf(evidence, command.to) ??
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
      const role = milestone && RECEIVER_ROLE[milestone];
      const [actual, ...others] = [...evidence.nodes.values()].filter((node) => node.role === role);
      return actual && others.length === 0 ? found('renamed', { actual: actual.name }) : found('noSuchNode');
    }
    case 'node-down':
      return failureOf(evidence, to) ?? found('nodeDown', { node: to });
    case 'schema':
      return found('misfit');
    case 'conversion':
      return found('conversion');
    default:
      return found('notWired');
  }
}
