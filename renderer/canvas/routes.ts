import { useLayoutEffect } from 'react';
import { create } from 'zustand';
import { type Point, plainRoute } from '../../shared/drawing/geometry';
import { joins, RouteTable } from '../../shared/drawing/route-table';
import { EMPTY_SCENE, type Placement, type Scene } from '../../shared/drawing/scene';

/** Up to this many wires are routed before the next frame, even during a drag. More wait for a quiet moment. */
const MOST_AT_ONCE = 80;
const FIRST_SLICE_MS = 40;
const SLICE_MS = 6;
const QUIET_MS = 300;

let table = new RouteTable(EMPTY_SCENE, new Map());
let large = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let queued = false;
let held = false;
/** Only wires on the screen are routed. */
const drawn = new Set<string>();
const useRouted = create(() => 0);

export function resetRoutes(scene: Scene, placement: Placement, routes?: ReadonlyMap<string, Point[]>): void {
  table = new RouteTable(scene, placement, routes);
  large = scene.wires.size > MOST_AT_ONCE;
  schedule();
}

/** Pauses routing in a large graph while a layout is under way, because the layout brings its own routes. */
export function holdRoutes(hold: boolean): void {
  if (held === hold) return;
  held = hold;
  schedule();
}

export function followRoutes(scene: Scene, placement: Placement, dragging = false): void {
  large = scene.wires.size > MOST_AT_ONCE;
  clearTimeout(timer);
  if (large && dragging) return;
  table.update(scene, placement);
  schedule();
}

/** Returns every wire's route, for an export. */
export function allRoutes(scene: Scene): ReadonlyMap<string, Point[]> {
  Array.from(table.complete(scene.wires.keys()));
  return table.routes;
}

/** Wires run around the outermost cards, and must fit the window too. In a large graph that makes no difference. */
export function outerPoints(scene: Scene): Point[] {
  return large ? [] : [...allRoutes(scene).values()].flat();
}

export function useRoute(id: string, from: Point, to: Point): Point[] {
  useLayoutEffect(() => {
    drawn.add(id);
    if (!table.routes.has(id)) schedule();
    return () => void drawn.delete(id);
  }, [id]);
  const route = useRouted(() => table.routes.get(id));
  return joins(route, from, to) ? route : plainRoute(from, to);
}

function schedule(): void {
  if (queued) return;
  queued = true;
  queueMicrotask(() => {
    queued = false;
    clearTimeout(timer);
    if (large && held) return;
    if (large) timer = setTimeout(() => work(table.complete(drawn), SLICE_MS), QUIET_MS);
    else work(table.complete(drawn), FIRST_SLICE_MS);
  });
}

function work(job: Generator<void>, budget: number): void {
  const end = performance.now() + budget;
  let done = false;
  while (!done && performance.now() < end) done = job.next().done === true;
  useRouted.setState((count) => count + 1);
  if (!done) timer = setTimeout(() => work(job, SLICE_MS));
}
