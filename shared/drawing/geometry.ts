export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** Cards, ports and wires all sit on this grid, so that wires run straight and in even lanes. */
export const GRID = 10;
/** A wire runs this far straight out of a port before it may turn. */
export const STUB = 20;
const CORNER = 8;

export function snap({ x, y }: Point): Point {
  // Adding 0 turns -0 into 0.
  return { x: Math.round(x / GRID) * GRID + 0, y: Math.round(y / GRID) * GRID + 0 };
}

export function samePoint(a: Point | undefined, b: Point | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y;
}

export function overlaps(a: Box, b: Box, gap = 0): boolean {
  return (
    a.x < b.x + b.width + gap && b.x < a.x + a.width + gap && a.y < b.y + b.height + gap && b.y < a.y + a.height + gap
  );
}

export function boundsOf(parts: Iterable<Point & Partial<Box>>): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of parts) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return left > right
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: left, y: top, width: right - left, height: bottom - top };
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** Says whether a route of level and upright segments passes through the inside of a box. */
export function crosses(route: Point[], box: Box): boolean {
  return route.some((point, index) => index > 0 && overlaps(boundsOf([route[index - 1] as Point, point]), box));
}

/** Drops every point that is not an end or a corner. */
export function cornersOf(points: Point[]): Point[] {
  const corners: Point[] = [];
  for (const point of points) {
    const [before, last] = [corners.at(-2), corners.at(-1)];
    if (samePoint(last, point)) continue;
    const straight =
      before && last && ((before.x === last.x && last.x === point.x) || (before.y === last.y && last.y === point.y));
    if (straight) corners.pop();
    corners.push(point);
  }
  return corners;
}

/** Gives a route that ignores other cards, for the moment before a better one is found. */
export function plainRoute(from: Point, to: Point): Point[] {
  const middle = snap({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 });
  if (to.x - from.x >= STUB) return cornersOf([from, { x: middle.x, y: from.y }, { x: middle.x, y: to.y }, to]);
  const [out, back] = [from.x + STUB, to.x - STUB];
  const lane = Math.abs(from.y - to.y) > 160 ? middle.y : Math.max(from.y, to.y) + 60;
  return [from, { x: out, y: from.y }, { x: out, y: lane }, { x: back, y: lane }, { x: back, y: to.y }, to];
}

/** Gives an SVG path with rounded corners. */
export function pathOf(route: Point[]): string {
  const parts = route.map((point, index) => {
    const [before, after] = [route[index - 1], route[index + 1]];
    if (!before || !after) return `${before ? 'L' : 'M'}${point.x} ${point.y}`;
    const distance = (other: Point): number => Math.abs(other.x - point.x) + Math.abs(other.y - point.y);
    const radius = Math.min(CORNER, distance(before) / 2, distance(after) / 2);
    const towards = (other: Point): string =>
      `${point.x + Math.sign(other.x - point.x) * radius} ${point.y + Math.sign(other.y - point.y) * radius}`;
    return `L${towards(before)}Q${point.x} ${point.y} ${towards(after)}`;
  });
  return parts.join('');
}
