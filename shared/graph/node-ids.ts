import type { GraphNode } from '../model/app';

/** Ids start as names. Those that clash get their app, and failing that a number. */
export function assignIds(nodes: GraphNode[]): void {
  const firstByName = new Map<string, GraphNode>();
  const appOf = (node: GraphNode): string | undefined => (node.type === 'extension' ? node.app : undefined);
  const inSeveralApps = new Set<string>();
  for (const node of nodes) {
    const first = firstByName.get(node.name);
    if (!first) firstByName.set(node.name, node);
    else if (appOf(first) !== appOf(node)) inSeveralApps.add(node.name);
  }
  if (firstByName.size === nodes.length) return;
  const uses = new Map<string, number>();
  for (const node of nodes) {
    const app = inSeveralApps.has(node.name) ? appOf(node) : undefined;
    const id = app ? `${node.name}@${app}` : node.name;
    const count = (uses.get(id) ?? 0) + 1;
    uses.set(id, count);
    node.id = count === 1 ? id : `${id}#${count}`;
  }
}
