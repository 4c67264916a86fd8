import { findMessage } from '../model/api';
import type { Addon, App, EdgeKey, FlatGraph } from '../model/app';
import type { CodeRoute } from '../model/snapshot';

/** Gives the routes by which the addon's code sends this message past the wire, or none if the wire may carry it. */
function routesPast(addon: Addon, { kind, name }: EdgeKey, receiver: string): CodeRoute[] {
  // A base class sends the messages of its interface from code that is not read.
  if (addon.fixedRole && findMessage(addon.api, 'out', kind, name)) return [];
  const routes = addon.code.routes.filter((route) => route.kind === kind && route.name === name);
  const mayArrive = [...routes, ...(addon.code.otherAddressees ?? [])].some(({ to }) => to === receiver);
  return mayArrive || routes.some(({ alsoUnaddressed }) => alsoUnaddressed) ? [] : routes;
}

/**
 * TEN gives a message that names its destination to that node alone, whatever the graph says. This gives a function
 * that finds, for a wire between two flattened nodes, the routes in code that leave it with nothing to carry.
 */
export function bypassFinder(app: Pick<App, 'addons'>, flat: FlatGraph): (edge: EdgeKey) => CodeRoute[] {
  const nodes = new Map(flat.nodes.map((node) => [node.id, node]));
  let arriving: Set<string> | undefined;
  return (edge) => {
    const addon = app.addons.get(nodes.get(edge.from)?.addon ?? '');
    const receiver = nodes.get(edge.to);
    if (!addon?.code.routes.length || !receiver) return [];
    const routes = routesPast(addon, edge, receiver.name);
    if (routes.length === 0) return routes;
    // The sender may pass on a message of that name just as it came.
    arriving ??= new Set(flat.edges.map(({ to, kind, name }) => `${to}\n${kind}\n${name}`));
    return arriving.has(`${edge.from}\n${edge.kind}\n${edge.name}`) ? [] : routes;
  };
}
