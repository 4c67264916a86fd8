import { create } from 'zustand';
import type { GraphRef } from '../../../shared/model/app';

export interface Selection {
  /** The canvas shows this graph. It is absent while the app has no graph. */
  graph?: GraphRef;
  /** `nodes` and `edges` hold ids in that graph. */
  nodes: string[];
  edges: string[];
  /** This count rises when the canvas should bring the selection into view. */
  reveals: number;
}

export const useSelection = create<Selection>(() => ({ nodes: [], edges: [], reveals: 0 }));

export function showGraph(graph: GraphRef | undefined): void {
  useSelection.setState({ graph, nodes: [], edges: [] });
}

export function select({ nodes = [], edges = [] }: { nodes?: string[]; edges?: string[] }): void {
  useSelection.setState({ nodes, edges });
}

/** Selects and scrolls to something, in another graph if one is named. */
export function reveal(target: { graph?: GraphRef; nodes?: string[]; edges?: string[] }): void {
  useSelection.setState(({ graph, reveals }) => ({
    graph: target.graph ?? graph,
    nodes: target.nodes ?? [],
    edges: target.edges ?? [],
    reveals: reveals + 1,
  }));
}
