import '@xyflow/react/base.css';
import './canvas.css';
import './card.css';
import './wire.css';
import { type ReactNode, useId, useLayoutEffect } from 'react';
import { useSelection } from '../core/document/selection';
import { classes } from '../ui';
import { CanvasControls, EmptyGraph, LayoutProgress } from './controls';
import { Flow } from './flow';
import { onCanvasKey } from './keyboard';
import { usePaint } from './paint';
import { surfaceHandlers } from './pointer';
import { followUndoneMoves, leaveView, showView, useCanvas } from './store';
import { t } from './strings';
import type { CanvasView } from './view';
import { focusCanvas, mountedCanvas } from './viewport';
import { useWiring } from './wiring/gesture';

function mount(element: HTMLElement | null): void {
  mountedCanvas.element = element;
}

/** Draws a view, and fills its parent. It is one stop for Tab: the arrow keys move among its nodes. */
export function Canvas({ view }: { view: CanvasView }): ReactNode {
  const observed = usePaint((paint) => paint.live.observed);
  useLayoutEffect(() => showView(view, observed), [view, observed]);
  useLayoutEffect(() => leaveView, []);
  useLayoutEffect(followUndoneMoves, []);
  const ready = useCanvas((state) => state.view?.key === view.key && !state.layout?.hidden);
  const busy = useCanvas((state) => state.layout !== undefined);
  const focused = useSelection(({ nodes, edges }) => nodes.length + edges.length > 0);
  const wiring = useWiring(({ start }) => start !== undefined);
  const help = useId();
  return (
    <div className="canvas-frame">
      <div
        ref={mount}
        role="application"
        aria-label={t('canvasOf', { graph: view.ref.subgraphs?.at(-1) ?? view.ref.graph })}
        aria-describedby={help}
        aria-busy={busy || !ready}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys for everything on it.
        tabIndex={0}
        data-home-focus
        className={classes('canvas', focused && 'has-selection', wiring && 'wiring', view.changes && 'comparing')}
        onKeyDown={onCanvasKey}
        onFocus={(event) => event.target !== event.currentTarget && !event.target.matches('a') && focusCanvas()}
        onPointerDownCapture={focusCanvas}
        onPointerMove={({ clientX: x, clientY: y }) => {
          mountedCanvas.pointer = { x, y };
        }}
        onPointerLeave={() => {
          mountedCanvas.pointer = undefined;
        }}
        {...surfaceHandlers}
      >
        {ready && <Flow key={view.key} viewKey={view.key} />}
      </div>
      <p id={help} hidden>
        {t('canvasHelp')}
      </p>
      <Announcer />
      {view.editable && view.body.nodes.length === 0 && <EmptyGraph />}
      {busy && <LayoutProgress />}
      <CanvasControls editable={view.editable} />
    </div>
  );
}

function Announcer(): ReactNode {
  const { nodes, edges } = useSelection();
  const card = useCanvas((state) => state.scene.cards.get(nodes[0] ?? ''));
  const wire = useCanvas((state) => state.scene.wires.get(edges[0] ?? ''));
  const count = nodes.length + edges.length;
  const one = card ? `${card.name} (${card.subtitle})` : wire && `${wire.name}: ${wire.from} → ${wire.to}`;
  return (
    <p className="visually-hidden" aria-live="polite">
      {count > 1 ? t('selectedMany', { count }) : one && t('selectedOne', { name: one })}
    </p>
  );
}
