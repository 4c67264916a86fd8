import type { App } from '../model/app';
import type { Problem } from '../model/problem';

/** These rest on an addon's manifest, and a borrowed one may be of another version than the app's. */
const NEEDS_MANIFEST = ['node-property', 'msg-incompatible'];

/** Claims no error on the word of a borrowed addon alone. */
export function doubtBorrowed(app: App, problem: Problem): Problem {
  if (problem.severity !== 'error' || !NEEDS_MANIFEST.includes(problem.rule)) return problem;
  const graph = app.graphs.find(({ name }) => name === problem.graph);
  const edge = graph && [...graph.body.edges, ...graph.flat.edges].find(({ id }) => id === problem.edge);
  const concerned = edge ? [edge.from, edge.to] : [problem.node];
  const isBorrowed = graph?.flat.nodes.some(
    ({ id, within, addon }) => app.addons.get(addon)?.origin === 'library' && concerned.includes(within ?? id),
  );
  return isBorrowed ? { ...problem, severity: 'warning' } : problem;
}
