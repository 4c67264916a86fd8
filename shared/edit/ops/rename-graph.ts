import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireFreeGraphName, requireGraph } from '../lookup';

export function renameGraph(draft: Draft, { graph, name }: EditOf<'rename-graph'>): string {
  const { place } = requireGraph(draft.app, graph);
  if (name !== graph) requireFreeGraphName(draft.app, name);
  draft.update(inside(place, 'name'), JSON.stringify(name));
  return `Rename ${graph} to ${name}`;
}
