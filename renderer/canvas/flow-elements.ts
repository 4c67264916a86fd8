import { type Edge, type Node, type NodeHandle, Position } from '@xyflow/react';
import { useMemo } from 'react';
import type { Card, DrawnWire } from '../../shared/drawing/scene';
import { useSelection } from '../core/document/selection';
import { useCanvas } from './store';

export type CardNode = Node<{ card: Card }, 'card'>;
export type WireEdge = Edge<{ wire: DrawnWire }, 'wire'>;

/** Both anchors sit at a card's corner. Wires add their own offsets, so React Flow has no port to measure or watch. */
const ANCHORS: NodeHandle[] = [
  { type: 'source', position: Position.Left, x: 0, y: 0, width: 0, height: 0 },
  { type: 'target', position: Position.Left, x: 0, y: 0, width: 0, height: 0 },
];
const ORIGIN = { x: 0, y: 0 };

// React Flow skips an element whose object is the same as last time.
const nodes = new WeakMap<Card, CardNode>();
const edges = new WeakMap<DrawnWire, WireEdge>();

export function useNodes(): CardNode[] {
  const cards = useCanvas((state) => state.scene.cards);
  const placement = useCanvas((state) => state.placement);
  const selection = useSelection((state) => state.nodes);
  return useMemo(() => {
    const chosen = new Set(selection);
    return Array.from(cards.values(), (card) => {
      const { id, width, height } = card;
      const [position, selected] = [placement.get(id) ?? ORIGIN, chosen.has(id)];
      const old = nodes.get(card);
      if (old?.position === position && old.selected === selected) return old;
      const node: CardNode = {
        id,
        type: 'card',
        data: old?.data ?? { card },
        position,
        selected,
        width,
        height,
        measured: { width, height },
        handles: ANCHORS,
      };
      nodes.set(card, node);
      return node;
    });
  }, [cards, placement, selection]);
}

export function useEdges(): WireEdge[] {
  const wires = useCanvas((state) => state.scene.wires);
  const selection = useSelection((state) => state.edges);
  return useMemo(() => {
    const chosen = new Set(selection);
    return Array.from(wires.values(), (wire) => {
      const { id, from, to, name } = wire;
      const old = edges.get(wire);
      if (old?.selected === chosen.has(id)) return old;
      const edge: WireEdge = {
        id,
        type: 'wire',
        source: from,
        target: to,
        data: { wire },
        selected: chosen.has(id),
        ariaLabel: `${name}: ${from} → ${to}`,
      };
      edges.set(wire, edge);
      return edge;
    });
  }, [wires, selection]);
}
