import { UserError } from '../model/errors';
import type { TranscriptEvent, TurnOutcome } from '../model/run-events';
import type { ConversationEvent, RunStatus } from '../model/run-status';
import { SCENARIO_VERSION, type Scenario, type Step } from './scenario';

/** Enough of a reply to know it again, and little enough to edit by hand. */
const EXPECTED_WORDS = 8;

function finalLines(conversation: ConversationEvent[]): TranscriptEvent[] {
  const lines = new Map<string, TranscriptEvent>();
  for (const event of conversation) if (event.type === 'transcript') lines.set(event.id, event);
  return [...lines.values()].filter(({ text }) => text.trim());
}

export function agentLines(conversation: ConversationEvent[]): string[] {
  return finalLines(conversation).flatMap(({ role, text }) => (role === 'assistant' ? text.replace(/\s+/g, ' ') : []));
}

/** A scenario that says what the user said, swaps what they swapped, and expects the replies that they got. */
export function recordScenario(
  name: string,
  { graph, nodes }: Pick<RunStatus, 'graph' | 'nodes'>,
  conversation: ConversationEvent[],
): Scenario {
  const lines = finalLines(conversation);
  const said = (turn: number, role: string): string | undefined =>
    lines.findLast((line) => line.turn === turn && line.role === role)?.text.trim();
  const outcomes = new Map<number, TurnOutcome>();
  for (const event of conversation) {
    if (event.type === 'turn' && event.phase === 'end') outcomes.set(event.turn, event.outcome);
  }

  const steps: Step[] = [];
  const seen = new Set<number>();
  for (const event of conversation) {
    if (event.type === 'swap' && event.phase === 'done') steps.push({ swap: { node: event.node, addon: event.to } });
    if (event.type === 'swap' || seen.has(event.turn)) continue;
    const { turn } = event;
    seen.add(turn);
    const line = said(turn, 'user');
    const last = steps.at(-1);
    const overSpeech = outcomes.get(turn - 1) === 'interrupted' && !(last && ('swap' in last || 'expect' in last));
    if (line) steps.push(overSpeech ? { interrupt: line } : { say: line });
    if (outcomes.get(turn) === 'interrupted' || (!line && turn > 0)) continue;
    const text = said(turn, 'assistant')?.split(/\s+/).slice(0, EXPECTED_WORDS).join(' ');
    const spoken = outcomes.get(turn) === 'spoken';
    if (text || spoken) steps.push({ expect: { ...(text && { text }), ...(spoken && { audio: true }) } });
  }
  if (steps.length === 0)
    throw new UserError('There is no conversation to record. Run the agent and talk to it first.');
  // A transport gets its stand-in without being asked.
  const standIns = Object.values(nodes).flatMap((node) =>
    node.standIn && node.standIn !== 'transport' ? node.name : [],
  );
  return { version: SCENARIO_VERSION, name, graph, ...(standIns.length > 0 && { standIns }), steps };
}
