import { type Addon, type Edge, type ExtensionNode, edgeId, type FlatGraph, type GraphBody } from '../model/app';

/**
 * Adds the routes that exist only in the extensions' code. Code addresses the running graph, so they are found
 * between flattened nodes, and then drawn between the root's nodes that hold those.
 */
export function addInferredEdges(body: GraphBody, flat: FlatGraph, addons: ReadonlyMap<string, Addon>): void {
  const senders = flat.nodes.filter((node) => addons.get(node.addon)?.code.routes.length);
  if (senders.length === 0) return;
  const address = (name: string, app = ''): string => `${app}\n${name}`;
  const targets = new Map<string, ExtensionNode>(flat.nodes.map((node) => [address(node.name, node.app), node]));
  const addFlat = appendNew(flat.edges);
  const addWritten = appendNew(body.edges);
  for (const sender of senders) {
    for (const route of addons.get(sender.addon)?.code.routes ?? []) {
      const target = targets.get(address(route.to, sender.app));
      if (!target) continue;
      const between = (from: string, to: string): Edge => {
        const key = { from, to, kind: route.kind, name: route.name };
        return { id: edgeId(key), ...key, origins: [], inferred: route };
      };
      if (!addFlat(between(sender.id, target.id))) continue;
      if (!sender.within || sender.within !== target.within) {
        addWritten(between(sender.within ?? sender.id, target.within ?? target.id));
      }
    }
  }
}

function appendNew(edges: Edge[]): (edge: Edge) => boolean {
  const ids = new Set(edges.map(({ id }) => id));
  return (edge) => {
    if (ids.has(edge.id)) return false;
    ids.add(edge.id);
    edges.push(edge);
    return true;
  };
}
