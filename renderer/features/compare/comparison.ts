import { type Change, diffGraphs, type GraphDiff } from '../../../shared/graph/diff';
import type { App, GraphBody } from '../../../shared/model/app';

export interface Comparison extends GraphDiff {
  /** This body is the second graph's, plus what only the first graph has. */
  body: GraphBody;
  changes: Map<string, Change>;
}

export function compare({ snapshot }: App, before: GraphBody, after: GraphBody): Comparison {
  const diff = diffGraphs({ ...before, snapshot }, { ...after, snapshot });
  const changes = new Map([...diff.nodes, ...diff.edges].map(({ id, change }) => [id, change]));
  const removed = ({ id }: { id: string }): boolean => changes.get(id) === 'removed';
  const body = {
    ...after,
    nodes: [...after.nodes, ...before.nodes.filter(removed)],
    edges: [...after.edges.filter((edge) => !removed(edge)), ...before.edges.filter(removed)],
  };
  return { ...diff, body, changes };
}
