import { getViewportForBounds, type ReactFlowInstance, type Viewport } from '@xyflow/react';
import { type Box, boundsOf, centreOf, overlaps, type Point } from '../../shared/drawing/geometry';
import { boxesOf, boxOf } from '../../shared/drawing/scene';
import { outerPoints } from './routes';
import { useCanvas } from './store';

export const ZOOM = { least: 0.04, most: 2, /** Below this, ports cannot be read and are left out. */ detail: 0.3 };
/** Below the graph are the canvas's own buttons. */
const PADDING = { x: '20px', top: '24px', bottom: '52px' } as const;
const BORDER = 20;
const OPENING_ZOOM = 0.7;

type Flow = Pick<ReactFlowInstance, 'getViewport' | 'setViewport' | 'screenToFlowPosition' | 'zoomIn' | 'zoomOut'>;

/** Commands reach the mounted canvas through this. */
export const mountedCanvas: { element?: HTMLElement | null; flow?: Flow; pointer?: Point } = {};
/** This remembers where the user has panned or zoomed to in each view. Other views keep fitting the window. */
export const chosenViewports = new Map<string, Viewport>();

function size(): { width: number; height: number } {
  return { width: mountedCanvas.element?.clientWidth || 800, height: mountedCanvas.element?.clientHeight || 500 };
}

function viewportFitting(box: Box, mostZoom = 1): Viewport {
  return getViewportForBounds(box, size().width, size().height, ZOOM.least, mostZoom, PADDING);
}

function fittedWhole(): Viewport {
  const { scene, placement } = useCanvas.getState();
  return viewportFitting(
    boundsOf([...boxesOf(scene, placement), ...outerPoints(scene)]),
    scene.cards.size > 3 ? 1.2 : 1,
  );
}

/** A view opens on the whole graph if that can be read, or else on its first column. */
export function openingViewport(): Viewport {
  const { scene, placement } = useCanvas.getState();
  const whole = fittedWhole();
  if (whole.zoom >= ZOOM.detail || scene.cards.size < 40) return whole;
  const first = boxesOf(scene, placement).reduce((a, b) => (b.x < a.x || (b.x === a.x && b.y < a.y) ? b : a));
  return { x: 40 - first.x * OPENING_ZOOM, y: 40 - first.y * OPENING_ZOOM, zoom: OPENING_ZOOM };
}

function goTo(viewport: Viewport): void {
  const { view } = useCanvas.getState();
  if (view) chosenViewports.set(view.key, viewport);
  void mountedCanvas.flow?.setViewport(viewport);
}

/** Keeps the canvas still from now on, so that what the user works on does not slide away. */
export function holdViewport(): void {
  if (mountedCanvas.flow) goTo(mountedCanvas.flow.getViewport());
}

export function fitAll(): void {
  const { view } = useCanvas.getState();
  const whole = fittedWhole();
  goTo(whole);
  if (view && whole.zoom >= ZOOM.detail) chosenViewports.delete(view.key);
}

export async function zoom(direction: 'zoomIn' | 'zoomOut'): Promise<void> {
  await mountedCanvas.flow?.[direction]();
  holdViewport();
}

export function panBy({ x, y }: Point): void {
  const now = mountedCanvas.flow?.getViewport();
  if (now) goTo({ ...now, x: now.x + x, y: now.y + y });
}

function visibleBox(): Box {
  const { x, y, zoom } = mountedCanvas.flow?.getViewport() ?? { x: 0, y: 0, zoom: 1 };
  return { x: -x / zoom, y: -y / zoom, width: size().width / zoom, height: size().height / zoom };
}

/** Pans, and zooms if it must, unless the cards can be seen already. */
export function bringIntoView(ids: string[], roomBelow = 0): void {
  const { scene, placement } = useCanvas.getState();
  const boxes = ids.flatMap((id) => scene.cards.get(id) ?? []).map((card) => boxOf(card, placement));
  if (boxes.length === 0 || !mountedCanvas.flow) return;
  const bounds = boundsOf(boxes);
  const [box, seen] = [{ ...bounds, height: bounds.height + roomBelow }, visibleBox()];
  const now = mountedCanvas.flow.getViewport().zoom;
  const zoom = Math.min(now < ZOOM.detail ? OPENING_ZOOM : now, viewportFitting(box).zoom);
  if (zoom !== now || !overlaps(box, seen)) {
    centreOn(centreOf(box), zoom);
    return;
  }
  // A card that is partly in view is only nudged in, so that the rest of the graph hardly moves.
  const nudge = (before: number, after: number): number =>
    before < 0 ? BORDER - before * zoom : after < 0 ? after * zoom - BORDER : 0;
  const x = nudge(box.x - seen.x, seen.x + seen.width - box.x - box.width);
  const y = nudge(box.y - seen.y, seen.y + seen.height - box.y - box.height);
  if (x || y) panBy({ x, y });
}

export function centreOn({ x, y }: Point, zoom = mountedCanvas.flow?.getViewport().zoom ?? 1): void {
  goTo({ x: size().width / 2 - x * zoom, y: size().height / 2 - y * zoom, zoom });
}

export function toCanvas(client: Point): Point {
  return mountedCanvas.flow?.screenToFlowPosition(client, { snapToGrid: false }) ?? { x: 0, y: 0 };
}

/** Without a gesture, a new node goes under the pointer, or else in the middle. */
export function defaultSpot(): Point {
  return mountedCanvas.pointer ? toCanvas(mountedCanvas.pointer) : centreOf(visibleBox());
}

export function focusCanvas(): void {
  mountedCanvas.element?.focus({ preventScroll: true });
}
