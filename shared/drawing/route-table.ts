import { findRoute } from './find-route';
import { type Box, crosses, type Point, STUB, samePoint } from './geometry';
import { boxOf, type DrawnWire, EMPTY_SCENE, endsOf, type Placement, type Scene } from './scene';

export function joins(route: Point[] | undefined, from: Point, to: Point): route is Point[] {
  return route !== undefined && samePoint(route[0], from) && samePoint(route.at(-1), to);
}

/**
 * Holds the route of each wire. A route, ELK's or our own, stands until one of its ends moves or a card lands on it.
 */
export class RouteTable {
  readonly routes: Map<string, Point[]>;
  private scene = EMPTY_SCENE;
  private placement: Placement = new Map();
  private boxes: Box[] = [];

  /** `routes` are taken to be clear of the cards, as `placement` has them. */
  constructor(scene: Scene, placement: Placement, routes: ReadonlyMap<string, Point[]> = new Map()) {
    this.routes = new Map(routes);
    this.scene = scene;
    this.placement = placement;
    this.update(scene, placement);
  }

  update(scene: Scene, placement: Placement): void {
    const moved: Box[] = [];
    this.boxes = Array.from(scene.cards.values(), (card) => {
      const box = boxOf(card, placement);
      const old = this.scene.cards.get(card.id);
      const same =
        old?.width === card.width && old.height === card.height && samePoint(this.placement.get(card.id), box);
      if (!same) moved.push({ x: box.x + 1, y: box.y - 5, width: box.width - 2, height: box.height + 10 });
      return box;
    });
    this.scene = scene;
    this.placement = placement;
    for (const [id, route] of this.routes) {
      const wire = scene.wires.get(id);
      const stands = wire && joins(route, ...endsOf(wire, placement)) && !moved.some((box) => crosses(route, box));
      if (!stands) this.routes.delete(id);
    }
  }

  /** Finds the missing routes among `ids`, short wires first, and pauses after each. */
  *complete(ids: Iterable<string>): Generator<void> {
    const missing = [...ids].flatMap((id) => (this.routes.has(id) ? [] : (this.scene.wires.get(id) ?? [])));
    const ends = new Map(missing.map((wire) => [wire, endsOf(wire, this.placement)]));
    const length = (wire: DrawnWire): number => {
      const [from, to] = ends.get(wire) as [Point, Point];
      return Math.abs(to.x - from.x) * (to.x < from.x ? 3 : 1) + Math.abs(to.y - from.y);
    };
    // Until a wire has its route, the way out of its ports is kept free.
    const stubs = [...ends.values()].flatMap(([from, to]) => [
      [from, { x: from.x + STUB, y: from.y }],
      [{ x: to.x - STUB, y: to.y }, to],
    ]);
    for (const wire of missing.sort((a, b) => length(a) - length(b) || a.id.localeCompare(b.id))) {
      const [from, to] = ends.get(wire) as [Point, Point];
      this.routes.set(wire.id, findRoute(from, to, this.boxes, [...this.routes.values(), ...stubs]));
      yield;
    }
  }
}
