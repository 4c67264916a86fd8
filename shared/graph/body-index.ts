import { type Direction, findMessage, type MessageKind, type MessageSchema } from '../model/api';
import type { App, ExtensionNode, GraphBody, GraphNode, Place } from '../model/app';
import { getOwn, type JsonPath } from '../model/json';
import { inside } from '../model/report';

const indexes = new WeakMap<GraphBody, Map<string, GraphNode>>();

export function nodeById(body: GraphBody, id: string): GraphNode | undefined {
  let index = indexes.get(body);
  if (!index) {
    index = new Map(body.nodes.map((node) => [node.id, node]));
    indexes.set(body, index);
  }
  return index.get(id);
}

/** Finds the extensions that handle a message at a node: itself, a selector's matches, or what a subgraph exposes. */
export function extensionsBehind(
  body: GraphBody,
  id: string,
  direction: Direction,
  kind: MessageKind,
  name: string,
): ExtensionNode[] {
  const node = nodeById(body, id);
  if (!node) return [];
  if (node.type === 'extension') return [node];
  if (node.type === 'selector')
    return node.matches.flatMap((match) => extensionsBehind(body, match, direction, kind, name));
  const exposed = node.body?.exposedMessages.find(
    (item) => item.direction === direction && item.kind === kind && item.name === name,
  );
  return node.body && exposed ? extensionsBehind(node.body, exposed.node, direction, kind, name) : [];
}

export function declaredMessage(
  app: App,
  node: ExtensionNode,
  direction: Direction,
  kind: MessageKind,
  name: string,
): MessageSchema | undefined {
  return findMessage(app.addons.get(node.addon)?.api, direction, kind, name);
}

/** Says where one of a node's own settings is written: on the node, or on the subgraph node that supplies it. */
export function settingPlace(node: GraphNode, path: JsonPath): Place {
  const override = node.type === 'extension' ? getOwn(node.overrides, String(path[0])) : undefined;
  return override ? inside(override, ...path.slice(1)) : inside(node.place, 'property', ...path);
}
