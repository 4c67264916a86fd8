import type { Draft } from '../draft';
import { type EditOf, requireGraph } from '../lookup';

/** A file that the graph imports stays, since other graphs and apps may use it. */
export function deleteGraph(draft: Draft, { graph }: EditOf<'delete-graph'>): string {
  draft.remove([requireGraph(draft.app, graph).place]);
  return `Delete ${graph}`;
}
