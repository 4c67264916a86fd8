// Every card and wire passes here at each edit. Naming the fields is ten times faster than walking over them.
import { samePoint } from './geometry';
import type { Card, DrawnPort, DrawnWire, Scene } from './scene';

function samePorts(ports: DrawnPort[], others: DrawnPort[]): boolean {
  return (
    ports.length === others.length &&
    ports.every(({ kind, name, direction, connected, exposed }, index) => {
      const other = others[index] as DrawnPort;
      const same = kind === other.kind && name === other.name && direction === other.direction;
      return same && connected === other.connected && exposed === other.exposed;
    })
  );
}

/** Gives the card of the scene before, unless it differs. Its size and its matches follow from the rest. */
export function keepCard(before: Scene, card: Card): Card {
  const old = before.cards.get(card.id);
  const same =
    old?.name === card.name &&
    old.type === card.type &&
    old.role === card.role &&
    old.subtitle === card.subtitle &&
    old.missing === card.missing &&
    old.borrowed === card.borrowed &&
    samePorts(old.inputs, card.inputs) &&
    samePorts(old.outputs, card.outputs) &&
    samePorts(old.folded, card.folded);
  return same ? old : card;
}

/** A wire's id holds its ends, kind and name. */
export function keepWire(before: Scene, wire: DrawnWire): DrawnWire {
  const old = before.wires.get(wire.id);
  const same =
    old?.origin === wire.origin &&
    old.converted === wire.converted &&
    samePoint(old.exit, wire.exit) &&
    samePoint(old.entry, wire.entry);
  return same ? old : wire;
}
