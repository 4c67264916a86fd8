import type { Change } from '../../shared/graph/diff';
import type { App, GraphBody, GraphRef } from '../../shared/model/app';

/** What a canvas is asked to draw. */
export interface CanvasView {
  /** The key tells views apart, for remembering positions and the viewport. */
  key: string;
  /** The graph's name decides which run and which problems are painted on it. */
  ref: GraphRef;
  app?: App;
  body: GraphBody;
  /** Only the open document's graph is editable. */
  editable: boolean;
  /** In a comparison, this holds the change of each card or wire by its id. */
  changes?: ReadonlyMap<string, Change>;
}

/** Returns the key under which a graph body's positions are saved. */
export function layoutKey({ graph, subgraphs = [] }: GraphRef): string {
  return [graph, ...subgraphs].join('/');
}
