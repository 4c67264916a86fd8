import type { Direction, MessageKind } from '../model/api';
import type { EdgeKey, GraphNode, Role } from '../model/app';
import type { Box, Point } from './geometry';

export interface DrawnPort {
  kind: MessageKind;
  name: string;
  direction: Direction;
  connected: boolean;
  /** The subgraph offers it to the graph around it. */
  exposed?: boolean;
}

/** A card is a node as it is drawn. Its size is worked out, never measured, so that layout and routing need no page. */
export interface Card {
  id: string;
  name: string;
  type: GraphNode['type'];
  role: Role;
  /** The addon, the imported file, or the nodes that a selector matches. */
  subtitle: string;
  /** The node's addon or import cannot be found. */
  missing: boolean;
  /** Its ports come from an addon in the library, and not from the app's own. */
  borrowed?: boolean;
  /** Only a selector has matches. */
  matches?: string[];
  inputs: DrawnPort[];
  outputs: DrawnPort[];
  /** Unconnected ports, which show only on request. */
  folded: DrawnPort[];
  width: number;
  height: number;
}

export interface DrawnWire extends EdgeKey {
  id: string;
  /** A wire may be `inferred` from the sender's code, or `observed` in a run only. */
  origin: 'declared' | 'inferred' | 'observed';
  converted: boolean;
  /** The wire leaves its sender and enters its receiver here, measured from each card's top left corner. */
  exit: Point;
  entry: Point;
}

/** A card or wire keeps its identity from one scene to the next until it changes. */
export interface Scene {
  cards: ReadonlyMap<string, Card>;
  wires: ReadonlyMap<string, DrawnWire>;
}

export type Placement = ReadonlyMap<string, Point>;

export const EMPTY_SCENE: Scene = { cards: new Map(), wires: new Map() };
export const HEADER_HEIGHT = 50;
export const ROW_HEIGHT = 20;

export function portId({ direction, kind, name }: Pick<DrawnPort, 'direction' | 'kind' | 'name'>): string {
  return `${direction}:${kind}:${name}`;
}

export function portsOfCard(card: Card): DrawnPort[] {
  return [...card.inputs, ...card.outputs, ...card.folded];
}

export function rowCentre(row: number): number {
  return HEADER_HEIGHT + (row + 0.5) * ROW_HEIGHT;
}

export function boxOf({ id, width, height }: Card, placement: Placement): Box {
  const { x = 0, y = 0 } = placement.get(id) ?? {};
  return { x, y, width, height };
}

export function boxesOf(scene: Scene, placement: Placement): Box[] {
  return Array.from(scene.cards.values(), (card) => boxOf(card, placement));
}

export function endsOf({ from, to, exit, entry }: DrawnWire, placement: Placement): [Point, Point] {
  const shift = (id: string, by: Point): Point => {
    const { x = 0, y = 0 } = placement.get(id) ?? {};
    return { x: x + by.x, y: y + by.y };
  };
  return [shift(from, exit), shift(to, entry)];
}

/** Estimates a width from the mean width of a letter. Chinese characters take about two. */
export function textWidth(text: string | undefined, letter: number): number {
  return text ? (text.length + (text.match(/[\u2e80-\uffff]/g)?.length ?? 0)) * letter : 0;
}
