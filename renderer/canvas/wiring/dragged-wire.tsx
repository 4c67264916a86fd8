import { getBezierPath, Position, useViewport, ViewportPortal } from '@xyflow/react';
import type { ReactNode } from 'react';
import type { Point } from '../../../shared/drawing/geometry';
import { useWiring } from './gesture';

export function DraggedWire(): ReactNode {
  const { start, from, to, refusal } = useWiring();
  if (!start || !from || !to) return null;
  const [source, target] = start.port.direction === 'out' ? [from, to] : [to, from];
  const [path] = getBezierPath({
    sourceX: source.x,
    sourceY: source.y,
    sourcePosition: Position.Right,
    targetX: target.x,
    targetY: target.y,
    targetPosition: Position.Left,
  });
  const colour = refusal ? 'var(--danger)' : `var(--kind-${start.port.kind})`;
  return (
    <>
      <ViewportPortal>
        <svg className="wire-in-hand" aria-hidden>
          <path d={path} stroke={colour} />
          <circle cx={to.x} cy={to.y} r={4} fill={colour} />
        </svg>
      </ViewportPortal>
      {refusal && <RefusalLabel at={to} text={refusal} />}
    </>
  );
}

/** The reason is drawn outside the zoomed layer, so that it can always be read. */
function RefusalLabel({ at, text }: { at: Point; text: string }): ReactNode {
  const { x, y, zoom } = useViewport();
  const left = `clamp(150px, ${at.x * zoom + x}px, 100% - 150px)`;
  return (
    <div className="tooltip wire-refusal" role="status" style={{ left, top: at.y * zoom + y + 22 }}>
      {text}
    </div>
  );
}
