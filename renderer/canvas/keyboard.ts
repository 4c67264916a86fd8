import type { KeyboardEvent } from 'react';
import { centreOf, GRID, type Point } from '../../shared/drawing/geometry';
import { boxOf } from '../../shared/drawing/scene';
import { showContextMenu } from '../core/commands';
import { select, useSelection } from '../core/document/selection';
import { moveCards, useCanvas } from './store';
import { bringIntoView, holdViewport, mountedCanvas } from './viewport';

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Finds the nearest card in a direction, or the leftmost card if there is none to start from. */
function nextCard(from: string | undefined, way: Point): string | undefined {
  const { scene, placement } = useCanvas.getState();
  const start = scene.cards.get(from ?? '');
  const origin = start && centreOf(boxOf(start, placement));
  let best: { id?: string; distance: number } = { distance: Infinity };
  for (const card of scene.cards.values()) {
    const { x, y } = centreOf(boxOf(card, placement));
    const [dx, dy] = [x - (origin?.x ?? 0), y - (origin?.y ?? 0)];
    const ahead = dx * way.x + dy * way.y;
    const distance = !origin ? x : ahead > 0 ? ahead + 2 * Math.abs(dx * way.y + dy * way.x) : Infinity;
    if (distance < best.distance) best = { id: card.id, distance };
  }
  return best.id;
}

function nudge(nodes: string[], { x, y }: Point): void {
  const { view, placement } = useCanvas.getState();
  holdViewport();
  moveCards(
    nodes.flatMap((id) => {
      const at = placement.get(id);
      return at ? [[id, { x: at.x + x * 2 * GRID, y: at.y + y * 2 * GRID }] as const] : [];
    }),
    { step: { from: placement, mergeKey: `nudge ${view?.key} ${nodes.join()}` } },
  );
}

function openMenu(): void {
  const { nodes, edges } = useSelection.getState();
  const anchor = mountedCanvas.element?.querySelector('.card.selected, .wire.selected') ?? mountedCanvas.element;
  const context = nodes.length > 0 ? 'node' : edges.length > 0 ? 'edge' : 'canvas';
  if (anchor) showContextMenu(context, centreOf(anchor.getBoundingClientRect()));
}

/** Handles the keys that move around the canvas. Keys that change something are commands. */
export function onCanvasKey(event: KeyboardEvent): void {
  if (event.target !== event.currentTarget || event.altKey) return;
  const { nodes, edges } = useSelection.getState();
  const way = ARROWS[event.key];
  if (way && (event.ctrlKey || event.metaKey)) nudge(nodes, way);
  else if (way) {
    const id = nextCard(nodes.at(-1) ?? useCanvas.getState().scene.wires.get(edges[0] ?? '')?.from, way);
    if (id) select({ nodes: event.shiftKey ? [...nodes.filter((other) => other !== id), id] : [id] });
    bringIntoView(id ? [id] : []);
  } else if (event.key === 'Escape') select({});
  else if (event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey)) openMenu();
  else return;
  event.preventDefault();
}
