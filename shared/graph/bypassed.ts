import { findMessage } from '../model/api';
import type { Addon, App, EdgeKey, ExtensionNode, FlatGraph } from '../model/app';
import type { CodeRoute } from '../model/snapshot';

/** Gives the routes by which the addon's code sends this message past the wire, or none if the wire may carry it. */
function routesPast(addon: Addon, { kind, name }: EdgeKey, receiver: string): CodeRoute[] {
  // A base class sends the messages of its interface from code that is not read.
  if (addon.fixedRole && findMessage(addon.api, 'out', kind, name)) return [];
  const routes = addon.code.routes.filter((route) => route.kind === kind && route.name === name);
  const mayArrive = [...routes, ...(addon.code.otherAddressees ?? [])].some(({ to }) => to === receiver);
  return mayArrive || routes.some(({ alsoUnaddressed }) => alsoUnaddressed) ? [] : routes;
}

interface FlatIndex {
  nodes: Map<string, ExtensionNode>;
  /** This holds each receiver with the kind and name of each message that it gets. */
  arrivals: Set<string>;
}

const indexes = new WeakMap<FlatGraph, FlatIndex>();

function indexOf(flat: FlatGraph): FlatIndex {
  const index = indexes.get(flat) ?? {
    nodes: new Map(flat.nodes.map((node) => [node.id, node])),
    arrivals: new Set(flat.edges.map(({ to, kind, name }) => `${to}\n${kind}\n${name}`)),
  };
  indexes.set(flat, index);
  return index;
}

export interface BypassedWire {
  receiver: ExtensionNode;
  route: CodeRoute;
  /** This is the node that the code addresses, if the graph has it. */
  addressee?: ExtensionNode;
}

/**
 * TEN gives a message that names its destination to that node alone, whatever the graph says. This finds the route in
 * code that leaves a wire between two flattened nodes with nothing to carry.
 */
export function findBypass(app: Pick<App, 'addons'>, flat: FlatGraph, edge: EdgeKey): BypassedWire | undefined {
  const { nodes, arrivals } = indexOf(flat);
  const addon = app.addons.get(nodes.get(edge.from)?.addon ?? '');
  const receiver = nodes.get(edge.to);
  if (!addon?.code.routes.length || !receiver) return undefined;
  // The sender may pass on a message of that name just as it came.
  if (arrivals.has(`${edge.from}\n${edge.kind}\n${edge.name}`)) return undefined;
  const routes = routesPast(addon, edge, receiver.name);
  const route = routes.find(({ to }) => nodes.get(to)?.role === receiver.role) ?? routes[0];
  return route && { receiver, route, addressee: nodes.get(route.to) };
}
