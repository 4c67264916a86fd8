import { type App, findBody } from '../../../shared/model/app';
import { getPreference, setPreference } from '../../core/backend/preferences';
import { showGraph, useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';

const MOST_REMEMBERED = 30;

/** Returns the remembered pairs of app folder and graph name, the latest first. */
function lastGraphs(): string[][] {
  const stored = getPreference<unknown>('lastGraphs');
  return Array.isArray(stored) ? stored.filter((pair) => Array.isArray(pair)) : [];
}

function remember(): void {
  const root = useDocument.getState().app?.snapshot.root;
  const graph = useSelection.getState().graph?.graph;
  const known = lastGraphs();
  if (!root || !graph || (known[0]?.[0] === root && known[0][1] === graph)) return;
  setPreference('lastGraphs', [[root, graph], ...known.filter(([other]) => other !== root)].slice(0, MOST_REMEMBERED));
}

function showExistingGraph(app: App, before: App | undefined): void {
  const { graph: ref, nodes } = useSelection.getState();
  const body = ref && findBody(app, ref);
  if (body) {
    const ids = new Set(nodes.length > 0 ? body.nodes.map(({ id }) => id) : []);
    if (nodes.some((id) => !ids.has(id))) useSelection.setState({ nodes: nodes.filter((id) => ids.has(id)) });
    return;
  }
  const named = (name?: string): { name: string } | undefined => app.graphs.find((graph) => graph.name === name);
  // A renamed graph keeps its place in the list, and a deleted one leaves it to the next.
  const place = before?.graphs.findIndex(({ name }) => name === ref?.graph) ?? -1;
  const last = lastGraphs().find(([root]) => root === app.snapshot.root)?.[1];
  const next = named(ref?.graph) ?? app.graphs[Math.min(place, app.graphs.length - 1)] ?? named(last) ?? app.graphs[0];
  if (next || ref) showGraph(next && { graph: next.name });
}

/** Sees to it that the canvas shows a graph that exists, starting with the one last shown in this app. */
export function followDocument(): void {
  useDocument.subscribe(({ app }, before) => {
    if (app && app !== before.app) showExistingGraph(app, before.app);
  });
  useSelection.subscribe((now, before) => now.graph !== before.graph && remember());
}
