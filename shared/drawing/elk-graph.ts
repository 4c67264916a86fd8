import type { ElkNode } from 'elkjs/lib/elk-api';
import { flowOrder, unseenLinks } from './flow-order';
import { cornersOf, GRID, type Point, snap } from './geometry';
import type { Placement, Scene } from './scene';

export interface Layout {
  placement: Placement;
  routes: ReadonlyMap<string, Point[]>;
}

/** Beyond this many cards, the careful strategies take minutes. */
const MOST_FOR_CARE = 80;

export function toElkGraph(scene: Scene): ElkNode {
  const careful = scene.cards.size <= MOST_FOR_CARE;
  const ports = new Map(Array.from(scene.cards.keys(), (id) => [id, new Map<string, Point>()]));
  const portAt = (card: string, at: Point): string => {
    const id = `port:${at.x},${at.y}:${card}`;
    ports.get(card)?.set(id, at);
    return id;
  };
  const edges = Array.from(scene.wires.values(), ({ id, from, to, kind, exit, entry }) => ({
    id: `wire:${id}`,
    sources: [portAt(from, exit)],
    targets: [portAt(to, entry)],
    layoutOptions: { 'elk.layered.priority.straightness': kind === 'audio_frame' ? '8' : '1' },
  }));
  // These are not drawn. They only bring cards together.
  const unseen = unseenLinks(scene).map(({ from, to }) => ({
    id: `unseen:${from}|${to}`,
    sources: [portAt(from, { x: scene.cards.get(from)?.width ?? 0, y: 2 * GRID })],
    targets: [portAt(to, { x: 0, y: 2 * GRID })],
  }));
  return {
    id: 'graph',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'RIGHT',
      'elk.aspectRatio': '3',
      'elk.edgeRouting': 'ORTHOGONAL',
      // Below a card is room for what a run has to say about it.
      'elk.spacing.nodeNode': '60',
      'elk.spacing.componentComponent': '60',
      'elk.spacing.edgeNode': '30',
      'elk.spacing.edgeEdge': '10',
      'elk.layered.spacing.nodeNodeBetweenLayers': '50',
      'elk.layered.spacing.edgeNodeBetweenLayers': '20',
      'elk.layered.spacing.edgeEdgeBetweenLayers': '10',
      'elk.layered.cycleBreaking.strategy': careful ? 'MODEL_ORDER' : 'GREEDY',
      'elk.layered.nodePlacement.strategy': careful ? 'NETWORK_SIMPLEX' : 'SIMPLE',
      'elk.layered.thoroughness': careful ? '30' : '1',
    },
    children: flowOrder(scene).map(({ id, width, height }) => ({
      id: `card:${id}`,
      width,
      height,
      layoutOptions: { 'elk.portConstraints': 'FIXED_POS' },
      ports: Array.from(ports.get(id) ?? [], ([port, at]) => ({
        id: port,
        ...at,
        width: 0,
        height: 0,
        layoutOptions: { 'elk.port.side': at.x === 0 ? 'WEST' : 'EAST' },
      })),
    })),
    edges: [...edges, ...unseen],
  };
}

export function fromElkGraph({ children = [], edges = [] }: ElkNode): Layout {
  const ownId = (id: string): string => id.slice(id.indexOf(':') + 1);
  return {
    placement: new Map(children.map(({ id, x = 0, y = 0 }) => [ownId(id), snap({ x, y })])),
    routes: new Map(
      edges
        .filter(({ id }) => id.startsWith('wire:'))
        .map(({ id, sections = [] }) => {
          const points = sections.flatMap((part) => [part.startPoint, ...(part.bendPoints ?? []), part.endPoint]);
          return [ownId(id), cornersOf(points.map(snap))];
        }),
    ),
  };
}
