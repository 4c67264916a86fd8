import { type ReactNode, useMemo } from 'react';
import { findBody } from '../../shared/model/app';
import { useSelection } from '../core/document/selection';
import { useDocument } from '../core/document/store';
import { Canvas } from './canvas';
import { type CanvasView, layoutKey } from './view';

/** Draws the chosen graph of the open app, or `otherwise` while there is none. */
export function DocumentCanvas({ otherwise }: { otherwise: ReactNode }): ReactNode {
  const app = useDocument((state) => state.app);
  const ref = useSelection((selection) => selection.graph);
  const view = useMemo((): CanvasView | undefined => {
    const body = app && ref && findBody(app, ref);
    return body && { key: `${app.snapshot.root}\n${layoutKey(ref)}`, ref, app, body, editable: true };
  }, [app, ref]);
  return view ? <Canvas view={view} /> : otherwise;
}
