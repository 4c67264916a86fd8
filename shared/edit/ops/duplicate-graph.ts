import { above, type Draft } from '../draft';
import { type EditOf, requireFreeGraphName, requireGraph } from '../lookup';
import { setAt } from '../text/json-text';

export function duplicateGraph(draft: Draft, { graph, name }: EditOf<'duplicate-graph'>): string {
  const { place, body, autoStart } = requireGraph(draft.app, graph);
  requireFreeGraphName(draft.app, name);
  let copy = setAt(draft.source(place) ?? '{}', ['name'], JSON.stringify(name));
  // Two copies that both start with the app would join the same channel.
  if (autoStart) copy = setAt(copy, ['auto_start'], 'false');
  // A copy that imported the same file would change whenever the original did.
  if (body.place.file !== place.file && draft.app.generation.nestedGraphs) {
    copy = setAt(copy, ['graph'], draft.source(body.place) ?? '{}');
  }
  draft.append(above(place), [copy], Number(place.path.at(-1)));
  return `Duplicate ${graph}`;
}
