import type { ConversationEvent } from '../../../shared/model/run-status';

/** The conversation keeps only this many events. The trace has the rest. */
export const MOST_EVENTS = 1000;

function replaces(event: ConversationEvent, earlier: ConversationEvent): boolean {
  if (event.type === 'transcript') return earlier.type === 'transcript' && earlier.id === event.id;
  // A turn ends a second time after Retry.
  if (event.type === 'turn')
    return earlier.type === 'turn' && earlier.turn === event.turn && earlier.phase === event.phase;
  return (
    earlier.type === 'swap' && earlier.node === event.node && earlier.phase !== 'done' && earlier.phase !== 'failed'
  );
}

export function withEvent(log: ConversationEvent[], event: ConversationEvent): ConversationEvent[] {
  const index = log.findLastIndex((earlier) => replaces(event, earlier));
  if (index < 0) return [...log.slice(1 - MOST_EVENTS), event];
  // A swap belongs where it took effect, and not where it was asked for.
  if (event.type === 'swap') return [...log.filter((_, at) => at !== index), event];
  return log.map((earlier, at) => (at === index ? event : earlier));
}
