import { type Direction, MESSAGE_KINDS, type MessageKind } from '../model/api';
import type { App, GraphBody, GraphNode } from '../model/app';
import { nodeById } from './body-index';
import { portKey } from './flatten';

export interface Port {
  kind: MessageKind;
  name: string;
  direction: Direction;
  /** The addon's api lists it, or the subgraph exposes it. Undeclared messages are legal. */
  declared: boolean;
  connected: boolean;
}

type Message = Pick<Port, 'kind' | 'name' | 'direction'>;

const usedByBody = new WeakMap<GraphBody, Map<string, Message[]>>();

function usedMessages(body: GraphBody): Map<string, Message[]> {
  const known = usedByBody.get(body);
  if (known) return known;
  const used = new Map<string, Message[]>(body.nodes.map(({ id }) => [id, []]));
  for (const { from, to, kind, name } of body.edges) {
    used.get(from)?.push({ kind, name, direction: 'out' });
    used.get(to)?.push({ kind, name, direction: 'in' });
  }
  for (const exposed of body.exposedMessages) used.get(exposed.node)?.push(exposed);
  usedByBody.set(body, used);
  return used;
}

export function declaredMessages(app: App, body: GraphBody, node: GraphNode): Message[] {
  if (node.type === 'extension') return app.addons.get(node.addon)?.api.messages ?? [];
  if (node.type === 'subgraph') return node.body?.exposedMessages ?? [];
  const lists = new Set(
    node.matches.map((id) => {
      const match = nodeById(body, id);
      return match ? declaredMessages(app, body, match) : [];
    }),
  );
  return [...lists].flat();
}

/**
 * Gives one port for each message that a node declares or is wired for, ordered by kind. Both ends of an edge have a
 * port under the edge's own name, even where a conversion renames it on the way.
 */
export function portsOf(app: App, body: GraphBody, node: GraphNode): Port[] {
  const ports = new Map<string, Port>();
  for (const { kind, name, direction } of declaredMessages(app, body, node)) {
    ports.set(portKey(kind, direction, name), { kind, name, direction, declared: true, connected: false });
  }
  for (const { kind, name, direction } of usedMessages(body).get(node.id) ?? []) {
    const key = portKey(kind, direction, name);
    ports.set(key, { kind, name, direction, declared: ports.get(key)?.declared ?? false, connected: true });
  }
  return [...ports.values()].sort((a, b) => MESSAGE_KINDS.indexOf(a.kind) - MESSAGE_KINDS.indexOf(b.kind));
}
