import type { MessageKind } from '../model/api';
import type { Edge } from '../model/app';

/** The messages of one kind between two nodes. A picture draws them as one arrow. */
export interface Link {
  from: string;
  to: string;
  kind: MessageKind;
  inferred: boolean;
  names: string[];
}

export function linksOf(edges: Edge[]): Link[] {
  const links = new Map<string, Link>();
  for (const { from, to, kind, name, inferred } of edges) {
    const key = JSON.stringify([from, to, kind, !inferred]);
    const link = links.get(key) ?? { from, to, kind, inferred: inferred !== undefined, names: [] };
    link.names.push(name);
    links.set(key, link);
  }
  return [...links.values()];
}
