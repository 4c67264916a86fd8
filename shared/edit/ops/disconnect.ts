import type { App, Edge, EdgeKey, EdgeOrigin, GraphRef } from '../../model/app';
import { UserError } from '../../model/errors';
import type { Draft } from '../draft';
import { declaredEdge, describeEdge, type EditOf, flatOf, requireBody, requireEdge } from '../lookup';
import { warnOfUnmerging } from '../references';
import { removeWire } from '../wires';

function runningEdges(app: App, ref: GraphRef): Edge[] {
  const { edges = [], dangling = [] } = flatOf(app, ref) ?? {};
  return [...edges, ...dangling];
}

/** One item that names a selector, or lies in a subgraph that is used twice, spells several edges. */
function refuseShared(edge: Edge, edges: Edge[]): void {
  const idOf = ({ place, nameIndex }: EdgeOrigin): string => JSON.stringify([place, nameIndex]);
  const own = new Set(edge.origins.map(idOf));
  const other = edges.find(
    (each) => each !== edge && each.name === edge.name && each.origins.some((origin) => own.has(idOf(origin))),
  );
  if (!other) return;
  throw new UserError(
    `The ${describeEdge(edge)} is written once for it and for the one from "${other.from}" to "${other.to}". Disconnect or change the selector or subgraph that they come from.`,
  );
}

/** Takes an edge as it is written, or else as it runs: to a node inside a subgraph, or to one that is missing. */
export function disconnect(draft: Draft, { in: ref, edge }: Omit<EditOf<'disconnect'>, 'op'>): string {
  const body = requireBody(draft.app, ref);
  const edges = declaredEdge(body, edge) ? [] : runningEdges(draft.app, ref);
  const running = declaredEdge({ edges }, edge);
  if (running) refuseShared(running, edges);
  const find = (key: EdgeKey): Edge | undefined =>
    declaredEdge(running ? { edges: runningEdges(draft.app, ref) } : requireBody(draft.app, ref), key);
  // Taking one origin out moves the others, so each is looked up afresh.
  for (const _ of (running ?? requireEdge(body, edge)).origins) {
    const origin = find(edge)?.origins[0];
    if (origin) removeWire(draft, origin);
  }
  if (body.nodes.some(({ type }) => type === 'selector') && declaredEdge({ edges: runningEdges(draft.app, ref) }, edge))
    draft.warn(`A selector still carries the ${describeEdge(edge)}.`);
  warnOfUnmerging(draft, ref, body);
  return `Disconnect ${edge.from} from ${edge.to}`;
}
