import type { App, GraphBody, GraphNode, GraphRef } from '../model/app';
import type { JsonText } from '../model/json';
import { inside } from '../model/report';
import { Draft } from './draft';
import { type Endpoint, flowsIn, refersTo } from './flows';
import { innerNames, requireBody, requireNode } from './lookup';
import { arrayText, layOut, objectText, styleOf } from './text/style';
import { connectionsFor, type NewWire } from './wires';

export function isAmong(endpoint: Endpoint, nodes: GraphNode[], body: GraphBody): boolean {
  return nodes.some(
    (node) =>
      refersTo(endpoint, node, body) ||
      innerNames(node).some((name) => endpoint.value.extension === `${node.name}_${name}`),
  );
}

/** Lists every message that a body's connections spell out, with the endpoints as they are written. */
export function wiresIn(draft: Draft, place: GraphBody['place']): (NewWire & { ends: [Endpoint, Endpoint] })[] {
  const address = ({ value }: Endpoint): NewWire['from'] =>
    Object.fromEntries(
      Object.entries(value).filter(([key]) => /^(app|extension(_group)?|subgraph|selector)$/.test(key)),
    );
  const wires = flowsIn(draft.value(place), place)
    // Of a wire that is written twice, the `dest` counts, since only it can have a conversion.
    .toSorted((a, b) => a.spelling.localeCompare(b.spelling))
    .flatMap(({ owner, peers, names, kind, spelling }) =>
      peers.flatMap((peer) => {
        const ends: [Endpoint, Endpoint] = spelling === 'dest' ? [owner, peer] : [peer, owner];
        const conversion = draft.source(inside(peer.place, 'msg_conversion'));
        return names.map((name) => ({ ends, from: address(ends[0]), to: address(ends[1]), kind, name, conversion }));
      }),
    );
  const seen = new Set<string>();
  return wires.filter(({ from, to, kind, name }) => {
    const id = JSON.stringify([Object.entries(from).sort(), Object.entries(to).sort(), kind, name]);
    return !seen.has(id) && seen.add(id);
  });
}

/** Gives the nodes and the connections among them, as TEN JSON that any graph can take. */
export function copyFragment(app: App, ref: GraphRef, nodeIds: string[]): JsonText {
  const source = new Draft(app);
  const body = requireBody(app, ref);
  const chosen = new Set(nodeIds.map((id) => requireNode(body, id)));
  const nodes = body.nodes.filter((node) => chosen.has(node));
  const texts = nodes.map((node) => source.source(node.place) ?? '{}');
  const wires = wiresIn(source, body.place).filter(({ ends }) => ends.every((end) => isAmong(end, nodes, body)));
  const connections = arrayText(connectionsFor(app, wires));
  const compact = layOut(objectText({ nodes: arrayText(texts), connections }), styleOf(''), undefined);
  return layOut(compact, styleOf(''), '');
}
