import { create } from 'zustand';
import { buildScene } from '../../shared/drawing/build-scene';
import { type Point, snap } from '../../shared/drawing/geometry';
import { quickPlacement, settle } from '../../shared/drawing/placement';
import { EMPTY_SCENE, type Placement, type Scene } from '../../shared/drawing/scene';
import { type EdgeKey, findBody } from '../../shared/model/app';
import { errorMessage } from '../../shared/model/errors';
import { on } from '../core/backend/client';
import { saveLayout, useDocument } from '../core/document/store';
import { showError, toast } from '../ui';
import { followRoutes, holdRoutes, resetRoutes } from './routes';
import { t } from './strings';
import { type CanvasView, layoutKey } from './view';

interface CanvasState {
  view?: CanvasView;
  observed: EdgeKey[];
  scene: Scene;
  /** The placement keeps the positions of deleted cards, in case an undo brings them back. */
  placement: Placement;
  /** While cards are being dragged, this holds where they were before. */
  beforeDrag?: Placement;
  /** A layout is under way. While `hidden`, the cards wait for it instead of jumping when it ends. */
  layout?: { stop: AbortController; hidden: boolean };
  /** This count rises when cards get new positions that no gesture gave them. */
  layouts: number;
  /** The card that shows its unconnected ports. */
  unfolded?: string;
  /** The card that something dragged would replace. */
  dropTarget?: string;
}

/** There is one canvas on the screen at a time, and commands reach it through this. */
export const useCanvas = create<CanvasState>(() => ({
  observed: [],
  scene: EMPTY_SCENE,
  placement: new Map(),
  layouts: 0,
}));

useCanvas.subscribe(({ layout }) => holdRoutes(layout !== undefined));

/** ELK is done with a graph of this size before anyone could start working on it. */
const MOST_TO_WAIT_FOR = 60;
/**
 * These are the automatic positions of each view. Opening writes nothing, so they are saved only once the user moves a
 * card.
 */
const unsaved = new Map<string, Placement>();

function savedPlacement({ editable, ref }: CanvasView): Placement | undefined {
  const { layouts } = useDocument.getState();
  const key = layoutKey(ref);
  if (!editable || !Object.hasOwn(layouts, key)) return undefined;
  return new Map(Object.entries(layouts[key] ?? {}).map(([id, point]) => [id, snap(point)]));
}

/** `observed` are the routes that only a run has shown. */
export function showView(view: CanvasView, observed: EdgeKey[]): void {
  const state = useCanvas.getState();
  const same = state.view?.key === view.key;
  if (same && state.view?.app === view.app && state.view?.body === view.body && state.observed === observed) return;
  if (!same) leaveView();
  const before = same ? state.scene : EMPTY_SCENE;
  const scene = buildScene(view.app, view.body, observed, before);
  const known = same ? state.placement : (savedPlacement(view) ?? unsaved.get(view.key) ?? new Map());
  const unplaced = [...scene.cards.keys()].filter((id) => !known.has(id)).length;
  const fresh = unplaced > 1 && unplaced === scene.cards.size;
  const placement = fresh ? quickPlacement(scene) : settle(scene, before, known);
  useCanvas.setState({ view, scene, placement, observed });
  if (same) followRoutes(scene, placement);
  else resetRoutes(scene, placement);
  if (fresh) void layOut(scene.cards.size <= MOST_TO_WAIT_FOR);
  else if (hasBorrowed(scene, before)) {
    unsaved.clear();
    if (!savedPlacement(view)) void layOut();
  }
}

/** The library has just given ports and routes to cards that were laid out without them. */
function hasBorrowed(scene: Scene, before: Scene): boolean {
  return [...scene.cards.values()].some(({ id, borrowed, subtitle }) => {
    const old = borrowed ? before.cards.get(id) : undefined;
    return old?.subtitle === subtitle && !old.borrowed;
  });
}

/** Takes in an edit now, not at the next render, so that its maker can place the new cards. */
export function showDocument(): void {
  const { view, observed } = useCanvas.getState();
  const { app } = useDocument.getState();
  const body = view?.editable && app && findBody(app, view.ref);
  if (body) showView({ ...view, app, body }, observed);
}

export function leaveView(): void {
  const { view, placement, layout } = useCanvas.getState();
  if (view && !layout) unsaved.set(view.key, placement);
  layout?.stop.abort();
  useCanvas.setState({ view: undefined, scene: EMPTY_SCENE, layout: undefined, unfolded: undefined });
}

/** Resolves to whether the layout ran to its end. */
export async function layOut(hidden = false): Promise<boolean> {
  cancelLayout();
  const { scene } = useCanvas.getState();
  const stop = new AbortController();
  useCanvas.setState({ layout: { stop, hidden } });
  try {
    const { runElk } = await import('./elk');
    stop.signal.throwIfAborted();
    const { placement, routes } = await runElk(scene, stop.signal);
    // Taking in a large layout and drawing it are long enough to be a task each.
    await new Promise((resolve) => setTimeout(resolve));
    stop.signal.throwIfAborted();
    // The graph may have been edited meanwhile.
    const now = useCanvas.getState();
    const settled = settle(now.scene, scene, placement);
    resetRoutes(scene, placement, routes);
    followRoutes(now.scene, settled);
    useCanvas.setState({ placement: settled, layout: undefined, layouts: now.layouts + 1 });
    return true;
  } catch (error) {
    if (stop.signal.aborted) return false;
    useCanvas.setState({ layout: undefined });
    toast(t('layoutFailed', { reason: errorMessage(error) }), { tone: 'danger' });
    return false;
  }
}

export function cancelLayout(): void {
  useCanvas.getState().layout?.stop.abort();
  useCanvas.setState({ layout: undefined });
}

type Moves = Iterable<readonly [id: string, to: Point]>;

/** Makes an undo step of the difference between `from` and where the cards now are. */
interface MoveStep {
  from: Placement;
  label?: string;
  mergeKey?: string;
}

/** What the user places wins over a layout that is still under way. */
function place(moves: Moves, dragging: boolean): void {
  const { scene, layout, ...state } = useCanvas.getState();
  if (layout) cancelLayout();
  const placement = new Map(state.placement);
  for (const [id, to] of moves) placement.set(id, snap(to));
  useCanvas.setState({ placement, beforeDrag: dragging ? (state.beforeDrag ?? state.placement) : undefined });
  followRoutes(scene, placement, dragging);
}

/** Without a `step`, the move is part of an edit, such as placing a node that was just added. */
export function moveCards(
  moves: Moves,
  { dragging = false, step }: { dragging?: boolean; step?: MoveStep } = {},
): void {
  place(moves, dragging);
  if (!dragging) keepPlacement(step);
}

export function keepPlacement(step?: MoveStep): void {
  const { view, scene, placement } = useCanvas.getState();
  if (!view?.editable) return;
  const positions = Object.fromEntries([...placement].filter(([id]) => scene.cards.has(id)));
  const moved = [...(step?.from ?? [])].filter(([id, { x, y }]) => {
    const now = placement.get(id);
    return scene.cards.has(id) && (now?.x !== x || now.y !== y);
  });
  const name = scene.cards.get(moved[0]?.[0] ?? '')?.name;
  const label =
    step?.label ?? (moved.length > 1 ? t('moveMany', { count: moved.length }) : t('moveOne', { name: name ?? '' }));
  const move = moved.length > 0 ? { label, from: Object.fromEntries(moved), mergeKey: step?.mergeKey } : undefined;
  saveLayout(layoutKey(view.ref), positions, move).catch(showError);
}

/** Moves the cards on show when a move is undone or redone, until the returned function is called. */
export function followUndoneMoves(): () => void {
  return on('workspace.moved', ({ key, positions }) => {
    const { view, layouts } = useCanvas.getState();
    if (!view?.editable || layoutKey(view.ref) !== key) return;
    place(Object.entries(positions), false);
    useCanvas.setState({ layouts: layouts + 1 });
  });
}
