import { flowOrder } from './flow-order';
import { type Box, boundsOf, overlaps, type Point, snap } from './geometry';
import { boxOf, type Card, type Placement, type Scene } from './scene';

const GAP = 30;
const COLUMN_GAP = 80;

/** Columns in reading order, about as wide as a window. It stands until ELK is done, or when that is cancelled. */
export function quickPlacement(scene: Scene): Placement {
  const rows = Math.ceil(Math.sqrt(scene.cards.size));
  const placement = new Map<string, Point>();
  let [x, y, width] = [0, 0, 0];
  for (const [index, card] of flowOrder(scene).entries()) {
    if (index > 0 && index % rows === 0) [x, y, width] = [x + width + COLUMN_GAP, 0, 0];
    placement.set(card.id, { x, y });
    y += card.height + GAP + 10;
    width = Math.max(width, card.width);
  }
  return placement;
}

/** Finds the first spot at or below the wanted one where a box touches no other. */
export function freeSpot(wanted: Box, taken: Box[]): Point {
  const box = { ...wanted, ...snap(wanted) };
  for (const other of taken.toSorted((a, b) => a.y - b.y)) {
    if (overlaps(box, other, GAP)) box.y = other.y + other.height + GAP;
  }
  return { x: box.x, y: box.y };
}

/** Carries positions over an edit: a renamed card stays, a new one goes beside its neighbour, a grown one makes room. */
export function settle(scene: Scene, before: Scene, known: Placement): Placement {
  const placement = new Map(known);
  const renamed = findRename(scene, before);
  const place = renamed && known.get(renamed.from);
  if (renamed && place) placement.set(renamed.to, place);

  const cards = [...scene.cards.values()];
  const unplaced = cards.filter(({ id }) => !placement.has(id));
  const taken = cards.filter(({ id }) => placement.has(id)).map((card) => boxOf(card, placement));
  const all = boundsOf(taken);
  for (const card of unplaced) {
    const wanted = besideNeighbour(card, scene, placement) ?? { x: all.x, y: all.y + all.height };
    placement.set(card.id, freeSpot({ ...boxOf(card, placement), ...wanted }, taken));
    taken.push(boxOf(card, placement));
  }

  const grown = cards.filter(({ id, width, height }) => {
    const old = before.cards.get(id);
    return old && (width > old.width || height > old.height);
  });
  makeRoom(grown, cards, placement);
  return placement;
}

function findRename(scene: Scene, before: Scene): { from: string; to: string } | undefined {
  if (scene.cards.size !== before.cards.size) return undefined;
  const old = [...before.cards.keys()];
  const changed = [...scene.cards.keys()].flatMap((to, index) =>
    to === old[index] ? [] : { from: old[index] ?? '', to },
  );
  return changed.length === 1 ? changed[0] : undefined;
}

function besideNeighbour(card: Card, { cards, wires }: Scene, placement: Placement): Point | undefined {
  for (const { from, to } of wires.values()) {
    const neighbour = cards.get(to === card.id ? from : from === card.id ? to : '');
    if (!neighbour || !placement.has(neighbour.id)) continue;
    const { x, y, width } = boxOf(neighbour, placement);
    return { x: to === card.id ? x + width + COLUMN_GAP : x - card.width - COLUMN_GAP, y };
  }
  return undefined;
}

/** Pushes whatever these cards now touch down or to the right, whichever is the shorter way, and so on from there. */
function makeRoom(grown: Card[], cards: Card[], placement: Map<string, Point>): void {
  const pushing = [...grown];
  for (let left = cards.length * 4; left > 0 && pushing.length > 0; left--) {
    const card = pushing.shift() as Card;
    const box = boxOf(card, placement);
    for (const other of cards) {
      const at = boxOf(other, placement);
      if (other === card || !overlaps(box, at, GAP - 10)) continue;
      const down = at.y >= box.y ? box.y + box.height + GAP - at.y : Infinity;
      const right = at.x > box.x ? box.x + box.width + 2 * GAP - at.x : Infinity;
      if (Math.min(down, right) === Infinity) continue;
      placement.set(other.id, down <= right ? { x: at.x, y: at.y + down } : { x: at.x + right, y: at.y });
      pushing.push(other);
    }
  }
}
