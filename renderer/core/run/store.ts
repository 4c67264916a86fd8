import { create } from 'zustand';
import type { GraphRef } from '../../../shared/model/app';
import type { ConversationEvent, RunStatus } from '../../../shared/model/run-status';
import { call, on } from '../backend/client';
import { withEvent } from './conversation-log';

interface RunState {
  status: RunStatus;
  /** Oldest first. A transcript line appears once, with its latest text. */
  conversation: ConversationEvent[];
}

export const useRun = create<RunState>(() => ({
  status: { id: 0, state: 'idle', nodes: {}, swaps: [], swapping: {} },
  conversation: [],
}));

export async function followRun(): Promise<void> {
  on('run.status', (status) =>
    useRun.setState((before) => ({ status, conversation: status.id === before.status.id ? before.conversation : [] })),
  );
  on('run.conversation', (event) =>
    useRun.setState(({ conversation }) => ({ conversation: withEvent(conversation, event) })),
  );
  const { status, conversation } = await call('run.current');
  useRun.setState({ status, conversation: conversation.reduce(withEvent, []) });
}

/** Processes exist: it starts, runs or stops. */
export function isActive({ state }: RunStatus = useRun.getState().status): boolean {
  return state === 'starting' || state === 'running' || state === 'stopping';
}

export function isRunning({ state }: RunStatus = useRun.getState().status): boolean {
  return state === 'running';
}

/** The name under which a node that the canvas shows runs now, if it does. */
export function runningName(status: RunStatus, ref: GraphRef | undefined, node: string): string | undefined {
  if (!ref || ref.graph !== status.graph || !isActive(status)) return undefined;
  const name = [...(ref.subgraphs ?? []), node].join('_');
  return Object.hasOwn(status.nodes, name) ? name : undefined;
}
