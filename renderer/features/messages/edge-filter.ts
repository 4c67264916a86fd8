import { type Edge, findBody, type GraphRef } from '../../../shared/model/app';
import { showPanel } from '../../core/dock';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { liveOf } from '../../core/run/live';
import { useRun } from '../../core/run/store';
import { shownOverview } from '../../core/trace/shown';
import { useMessagesView } from '../../core/trace/views';

function placesOf({ origins, inferred }: Edge): string[] {
  return [...origins.map(({ place }) => place), ...(inferred ? [inferred] : [])].map((place) => JSON.stringify(place));
}

/** An edge to a subgraph or a selector, or one inside a subgraph, runs as the flattened edges that it declares. */
function runningEdges(ref: GraphRef | undefined, id: string): string[] {
  const { app } = useDocument.getState();
  if (!app || !ref || useRun.getState().recording) return [id];
  const flat = app.graphs.find(({ name }) => name === ref.graph)?.flat.edges ?? [];
  const drawn = findBody(app, ref)?.edges.find((edge) => edge.id === id);
  if (!drawn || (!ref.subgraphs?.length && flat.some((edge) => edge.id === id))) return [id];
  const places = placesOf(drawn);
  const prefix = (ref.subgraphs ?? []).map((name) => `${name}_`).join('');
  const found = flat.filter(
    (edge) =>
      edge.name === drawn.name &&
      edge.from.startsWith(prefix) &&
      placesOf(edge).some((place) => places.includes(place)),
  );
  return found.length > 0 ? found.map((edge) => edge.id) : [id];
}

/** The edges that are selected on the canvas are the ones whose traffic is listed. */
export function followSelectedEdges(): void {
  useSelection.subscribe(({ graph, nodes, edges }, before) => {
    if (edges === before.edges || !shownOverview()) return;
    const chosen = nodes.length > 0 ? [] : edges.flatMap((id) => runningEdges(graph, id));
    const { filter } = useMessagesView.getState();
    if (chosen.length === 0) {
      if (filter.edges) useMessagesView.setState({ filter: { ...filter, edges: undefined } });
      return;
    }
    useMessagesView.setState({ filter: { type: 'message', edges: chosen, everyFrame: filter.everyFrame } }, true);
    if (liveOf(useRun.getState()).graph !== undefined) showPanel('messages');
  });
}
