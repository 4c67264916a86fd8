import { type Box, boundsOf, cornersOf, GRID, overlaps, type Point, plainRoute, STUB, samePoint } from './geometry';

/** A route may stray this far from the box around its ends. */
const MARGIN = 320;
const MOST_CELLS = 400_000;
const MOST_STEPS = 150_000;

/**
 * Costs are in lengths of one grid step. A card is dear and not forbidden, so that overlapping cards still get a route.
 */
const COST = { step: 10, sharedStep: 7, bend: 50, crossing: 40, alongWire: 150, card: 600 };
const [CARD, LEVEL, UPRIGHT, SHARED_LEVEL, SHARED_UPRIGHT] = [1, 2, 4, 8, 16];
const EAST = 0;
/** This is lower than any cost, so that nothing replaces it. */
const DONE = -1;
const DX = [1, 0, -1, 0];
const DY = [0, 1, 0, -1];

/**
 * Finds the cheapest way along the grid from an output to an input, by A*: around the cards, in a lane of its own, and
 * with few bends and crossings. Wires from or to the same port may share a lane.
 */
export function findRoute(from: Point, to: Point, cards: Box[], others: Iterable<Point[]>): Point[] {
  const ends = boundsOf([from, to]);
  const area = {
    x: ends.x - MARGIN,
    y: ends.y - MARGIN,
    width: ends.width + 2 * MARGIN,
    height: ends.height + 2 * MARGIN,
  };
  const field = new Field(area);
  if (field.columns * field.rows > MOST_CELLS) return plainRoute(from, to);

  const marks = new Uint8Array(field.columns * field.rows);
  for (const { x, y, width, height } of cards) {
    field.mark(marks, { x: x - GRID, y: y - GRID, width: width + 2 * GRID, height: height + 2 * GRID }, CARD);
  }
  for (const route of others) {
    const shared = samePoint(route[0], from) || samePoint(route.at(-1), to);
    for (let index = 1; index < route.length; index++) {
      const segment = boundsOf([route[index - 1] as Point, route[index] as Point]);
      const [level, upright] = shared ? [SHARED_LEVEL, SHARED_UPRIGHT] : [LEVEL, UPRIGHT];
      field.mark(marks, segment, segment.height === 0 ? level : upright);
    }
  }
  const cells = search(field, marks, field.cellAt(from.x + STUB, from.y), field.cellAt(to.x - STUB, to.y));
  return cells ? cornersOf([from, ...cells.map((cell) => field.pointAt(cell)), to]) : plainRoute(from, to);
}

/** The grid points of an area, numbered row by row. */
class Field {
  readonly area: Box;
  readonly columns: number;
  readonly rows: number;

  constructor(area: Box) {
    this.area = area;
    this.columns = Math.round(area.width / GRID) + 1;
    this.rows = Math.round(area.height / GRID) + 1;
  }

  cellAt(x: number, y: number): number {
    const index = (offset: number, count: number): number =>
      Math.min(count - 1, Math.max(0, Math.round(offset / GRID)));
    return index(y - this.area.y, this.rows) * this.columns + index(x - this.area.x, this.columns);
  }

  pointAt(cell: number): Point {
    return { x: this.area.x + (cell % this.columns) * GRID, y: this.area.y + Math.floor(cell / this.columns) * GRID };
  }

  mark(marks: Uint8Array, box: Box, flag: number): void {
    if (!overlaps(box, this.area)) return;
    const [first, last] = [this.cellAt(box.x, box.y), this.cellAt(box.x + box.width, box.y + box.height)];
    const span = (last % this.columns) - (first % this.columns);
    for (let row = first; row <= last; row += this.columns) {
      for (let cell = row; cell <= row + span; cell++) marks[cell] = (marks[cell] as number) | flag;
    }
  }
}

function stepCost(mark: number, level: boolean): number {
  if (mark & CARD) return COST.card;
  if (mark & (level ? LEVEL : UPRIGHT)) return COST.alongWire;
  if (mark & (level ? SHARED_LEVEL : SHARED_UPRIGHT)) return COST.sharedStep;
  return mark & (level ? UPRIGHT : LEVEL) ? COST.step + COST.crossing : COST.step;
}

/** A state is a cell and a heading. Costs are whole numbers, so the queue is a list of states for each estimate. */
function search({ columns, rows }: Field, marks: Uint8Array, start: number, goal: number): number[] | undefined {
  const [goalX, goalY] = [goal % columns, Math.floor(goal / columns)];
  // Costs count from 1, so that 0 can stand for a state that has not been reached.
  const costs = new Int32Array(marks.length * 4);
  const before = new Int32Array(marks.length * 4);
  let reached = 1;
  costs[start * 4 + EAST] = 1;
  before[start * 4 + EAST] = -1;
  const queue = new Map([[0, [start * 4 + EAST]]]);

  for (let estimate = 0; queue.size > 0 && reached < MOST_STEPS; estimate++) {
    const waiting = queue.get(estimate);
    for (let state = waiting?.pop(); state !== undefined; state = waiting?.pop()) {
      const here = costs[state] as number;
      if (here === DONE) continue;
      costs[state] = DONE;
      const [cell, heading] = [state >> 2, state & 3];
      if (cell === goal) {
        const cells: number[] = [];
        for (let at = state; at >= 0; at = before[at] as number) cells.push(at >> 2);
        return cells.reverse();
      }
      for (let turn = 3; turn <= 5; turn++) {
        const next = (heading + turn) & 3;
        const x = (cell % columns) + (DX[next] as number);
        const y = Math.floor(cell / columns) + (DY[next] as number);
        if (x < 0 || y < 0 || x >= columns || y >= rows) continue;
        const target = y * columns + x;
        const bends = (next === heading ? 0 : 1) + (target === goal && next !== EAST ? 1 : 0);
        const cost = here + stepCost(marks[target] as number, next % 2 === 0) + bends * COST.bend;
        const known = costs[target * 4 + next] as number;
        if (known === 0) reached++;
        else if (known <= cost) continue;
        costs[target * 4 + next] = cost;
        before[target * 4 + next] = state;
        const guess = Math.max(estimate, cost - 1 + (Math.abs(x - goalX) + Math.abs(y - goalY)) * COST.step);
        const bucket = queue.get(guess);
        if (bucket) bucket.push(target * 4 + next);
        else queue.set(guess, [target * 4 + next]);
      }
    }
    queue.delete(estimate);
  }
  return undefined;
}
