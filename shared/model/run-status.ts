import type { NodeEvent, RunEvent, RunTarget, SwapEvent } from './run-events';
import type { ActiveSwap } from './run-requests';

/** This says why an edit of the graph could not be brought into the running agent. */
export type OutOfDate =
  | { why: 'transport' | 'graph-gone' | 'not-embedded' }
  | { why: 'addon' | 'key'; node: string }
  | { why: 'invalid'; detail: string };

export interface RunStatus {
  /** This rises with each run, and is 0 before the first. */
  id: number;
  state: 'idle' | 'starting' | 'running' | 'stopping' | 'stopped' | 'failed';
  graph?: string;
  target?: RunTarget;
  bridged?: boolean;
  /** The bridge cannot look into these nodes. */
  unseen?: string[];
  error?: string;
  nodes: Record<string, NodeEvent>;
  outOfDate?: OutOfDate;
  swaps: ActiveSwap[];
  /** The last swap's progress, by node. */
  swapping: Record<string, SwapEvent>;
}

export type ConversationEvent = Extract<RunEvent, { type: 'transcript' | 'turn' | 'swap' }>;

/** Says whether Patchbay is inside the run, so that it sees the messages and swaps without a restart. */
export function isInside({ target, bridged }: Pick<RunStatus, 'target' | 'bridged'>): boolean {
  return target === 'embedded' || bridged === true;
}
