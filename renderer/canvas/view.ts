import type { Change } from '../../shared/graph/diff';
import type { App, GraphBody, GraphRef } from '../../shared/model/app';

/** What a canvas is asked to draw. */
export interface CanvasView {
  /** Tells views apart, for remembering positions and the viewport. */
  key: string;
  /** Names the run and the problems that are painted on it. */
  ref: GraphRef;
  app?: App;
  body: GraphBody;
  /** It is the open document's graph. */
  editable: boolean;
  /** By card or wire id, in a comparison. */
  changes?: ReadonlyMap<string, Change>;
}

/** The key of a graph body's saved positions. */
export function layoutKey({ graph, subgraphs = [] }: GraphRef): string {
  return [graph, ...subgraphs].join('/');
}
