import { create } from 'zustand';
import type { LiveEdge, LiveNode } from '../../../shared/trace/live';

export type { LiveEdge, LiveNode };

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
