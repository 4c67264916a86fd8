import { type ReactNode, useId, useMemo } from 'react';
import type { App, GraphBody } from '../../shared/model/app';
import { Canvas } from './canvas';
import type { CanvasView } from './view';

interface ReadOnlyCanvasProps extends Pick<CanvasView, 'changes'> {
  app?: App;
  body: GraphBody;
  /** The canvas shows the live state while a graph of this name runs or is replayed. */
  graph: string;
}

/** Draws a graph that is not the open document's: a recording's, or two graphs compared. */
export function ReadOnlyCanvas({ app, body, graph, changes }: ReadOnlyCanvasProps): ReactNode {
  const instance = useId();
  const view = useMemo(
    (): CanvasView => ({ key: `${instance}\n${graph}`, ref: { graph }, app, body, changes, editable: false }),
    [instance, app, body, graph, changes],
  );
  return <Canvas view={view} />;
}
