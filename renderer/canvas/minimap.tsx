import { Panel, useViewport, useViewportStore } from '@xyflow/react';
import { type PointerEvent, type ReactNode, useMemo } from 'react';
import { type Box, boundsOf } from '../../shared/drawing/geometry';
import { boxesOf, boxOf } from '../../shared/drawing/scene';
import type { Role } from '../../shared/model/app';
import { usePreference } from '../core/backend/preferences';
import { useCanvas } from './store';
import { t } from './strings';
import { centreOn } from './viewport';

/** A smaller graph fits the window, where a minimap would only cover it. */
const FEWEST_CARDS = 20;
const MARGIN = 120;

export function showsMinimap(preference: unknown, cardCount: number): boolean {
  return Boolean(preference ?? cardCount >= FEWEST_CARDS);
}

export function useMinimap(): boolean {
  const preference = usePreference('minimap');
  return useCanvas(({ scene }) => showsMinimap(preference, scene.cards.size));
}

function outline({ x, y, width, height }: Box): string {
  return `M${x} ${y}h${width}v${height}h${-width}z`;
}

function panTo({ currentTarget: map, buttons, pointerId, clientX, clientY }: PointerEvent<SVGSVGElement>): void {
  if (buttons !== 1) return;
  map.setPointerCapture(pointerId);
  centreOn(new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM()?.inverse()));
}

/** The minimap draws one path for each role, and not during a drag. React Flow's own has a component for each node. */
export function Minimap(): ReactNode {
  const scene = useCanvas((state) => state.scene);
  const placement = useCanvas((state) => state.beforeDrag ?? state.placement);
  const { paths, bounds } = useMemo(() => {
    const paths = new Map<Role, string>();
    for (const card of scene.cards.values())
      paths.set(card.role, (paths.get(card.role) ?? '') + outline(boxOf(card, placement)));
    return { paths, bounds: boundsOf(boxesOf(scene, placement)) };
  }, [scene, placement]);
  const viewBox = [bounds.x - MARGIN, bounds.y - MARGIN, bounds.width + 2 * MARGIN, bounds.height + 2 * MARGIN].join(
    ' ',
  );
  return (
    <Panel position="bottom-right" className="minimap">
      <svg role="img" aria-label={t('minimap')} viewBox={viewBox} onPointerDown={panTo} onPointerMove={panTo}>
        {Array.from(paths, ([role, path]) => (
          <path key={role} d={path} fill={`var(--role-${role})`} fillOpacity={0.55} />
        ))}
        <VisibleArea />
      </svg>
    </Panel>
  );
}

function VisibleArea(): ReactNode {
  const { x, y, zoom } = useViewport();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  return (
    <path
      className="minimap-seen"
      d={outline({ x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom })}
    />
  );
}
