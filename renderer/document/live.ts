import { create } from 'zustand';
import type { EdgeKey } from '../../shared/graph/model';
import type { DropReason, NodeState, StandInKind } from '../../shared/run/events';

export interface LiveNode {
  state: NodeState;
  /** What really runs, after a swap or for a stand-in. */
  addon: string;
  standIn?: StandInKind;
  /** Its crash, or the last `error` message that it sent. */
  error?: string;
  dropped: Partial<Record<DropReason, number>>;
}

export interface LiveEdge extends EdgeKey {
  count: number;
  dropped: number;
  /** A message passed a moment ago. */
  active: boolean;
}

interface Live {
  /** The graph that runs or is replayed. Absent when there is nothing to show. */
  graph?: string;
  /** By flattened node name. An entry keeps its identity until it changes. */
  nodes: Record<string, LiveNode>;
  /** By `edgeId`. It includes routes that the graph does not declare. */
  edges: Record<string, LiveEdge>;
}

/** What a run or a replay paints on the canvas. */
export const useLive = create<Live>(() => ({ nodes: {}, edges: {} }));
