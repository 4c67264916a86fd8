import { create } from 'zustand';
import type { RunTrace } from '../../../shared/contract/trace';
import type { App, GraphRef } from '../../../shared/model/app';
import { jsonEqual } from '../../../shared/model/json';
import type { ActiveSwap } from '../../../shared/model/run-requests';
import type { ConversationEvent, RunStatus } from '../../../shared/model/run-status';
import type { Recording } from '../../../shared/recording/reader';
import { call, on } from '../backend/client';
import { withEvent } from './conversation-log';
import { withUpdate } from './trace-update';

export interface RunState {
  status: RunStatus;
  /** Events are listed oldest first. A transcript line appears once, with its latest text. */
  conversation: ConversationEvent[];
  /** The trace of the last run, which stays after the run has stopped. */
  trace?: RunTrace;
  /** While a recording is open, the panels and the canvas show it in place of the run. */
  recording?: Recording & { name: string };
  /** The playhead is how far the recording has been replayed, in milliseconds. */
  playhead: number;
}

/** This store alone holds a run and the state of its nodes. `liveOf` and `shownOverview` derive the rest. */
export const useRun = create<RunState>(() => ({
  status: { id: 0, state: 'idle', nodes: {}, swaps: [], swapping: {} },
  conversation: [],
  playhead: 0,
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

export async function followTrace(): Promise<void> {
  const receive = (update: RunTrace | null): void =>
    useRun.setState(({ trace }) => ({ trace: withUpdate(trace, update) }));
  on('trace.changed', receive);
  receive(await call('trace.current'));
}

/** A run is active while it has processes: as it starts, runs or stops. */
export function isActive({ state }: RunStatus = useRun.getState().status): boolean {
  return state === 'starting' || state === 'running' || state === 'stopping';
}

export function isRunning({ state }: RunStatus = useRun.getState().status): boolean {
  return state === 'running';
}

/** Returns the flattened name under which a node of the canvas runs, or undefined if it does not run. */
export function runningName(status: RunStatus, ref: GraphRef | undefined, node: string): string | undefined {
  if (!ref || ref.graph !== status.graph || !isActive(status)) return undefined;
  const name = [...(ref.subgraphs ?? []), node].join('_');
  return Object.hasOwn(status.nodes, name) ? name : undefined;
}

/** Says whether the document already has what a swapped node runs with, as after an edit in the inspector. */
export function isWritten({ node, addon, property }: ActiveSwap, app: App | undefined): boolean {
  const graph = app?.graphs.find(({ name }) => name === useRun.getState().status.graph);
  const written = graph?.flat.nodes.find(({ name }) => name === node);
  return written?.addon === addon && jsonEqual(written.property, property);
}
