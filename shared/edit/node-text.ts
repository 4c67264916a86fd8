import type { GraphBody } from '../model/app';
import { UserError } from '../model/errors';
import { PROPERTY } from '../model/file-key';
import { asObject, asString, type JsonText } from '../model/json';
import { inside } from '../model/report';
import type { Draft } from './draft';
import { objectsIn } from './flows';
import { parseValue } from './text/style';

/** A graph's extensions either all have an `app` or none has. A new one joins this app if it can. */
export function appForNewNode(draft: Draft, body: GraphBody, wanted: string | undefined): string | undefined {
  const extensions = body.nodes.filter((node) => node.type === 'extension');
  const apps = extensions.flatMap((node) => node.app ?? []);
  if (wanted === '' || wanted === 'localhost') {
    throw new UserError(`TEN refuses "${wanted}" as an app. Give its URI, such as msgpack://127.0.0.1:8001/.`);
  }
  if (wanted !== undefined && apps.length === 0 && extensions.length > 0) {
    throw new UserError('No other node of this graph has an "app". Give them all one, or leave it out here.');
  }
  const own = asString(draft.value({ file: PROPERTY, path: [draft.original.generation.rootKey, 'uri'] }));
  return wanted ?? apps.find((app) => app === own) ?? apps[0];
}

/** Before 0.10 every extension needed a group, and before 0.6.1 every group needed a node of its own. */
export function groupForNewNode(
  draft: Draft,
  body: GraphBody,
  wanted: string | undefined,
  app: string | undefined,
): string | undefined {
  const { generation, graphs } = draft.original;
  if (generation.rootKey === 'ten' || (generation.rootKey === 'nyra' && generation.nestedGraphs)) return wanted;
  const name = wanted ?? 'default';
  const groupsIn = ({ place }: GraphBody): Record<string, unknown>[] =>
    objectsIn(draft.value(place), 'nodes', place)
      .map(({ value }) => value)
      .filter(({ type }) => type === 'extension_group');
  const usesGroupNodes = graphs.some((graph) => groupsIn(graph.body).length > 0);
  if (usesGroupNodes && !groupsIn(body).some((group) => group.name === name && group.app === app)) {
    const node = { type: 'extension_group', app, addon: 'default_extension_group', name };
    draft.append(inside(body.place, 'nodes'), [JSON.stringify(node)]);
  }
  return name;
}

/** Gives the keys of a new node, in the order that its neighbours have them. */
export function inNeighboursOrder<Value>(
  draft: Draft,
  body: GraphBody,
  members: Record<string, Value>,
): Record<string, Value> {
  const neighbour = body.nodes.findLast((node) => node.type === 'extension');
  const order = Object.keys(asObject(neighbour && draft.value(neighbour.place)) ?? {});
  const rank = (key: string): number => (order.includes(key) ? order.indexOf(key) : order.length);
  return Object.fromEntries(Object.entries(members).sort(([a], [b]) => rank(a) - rank(b)));
}

export function requireSettings(property: JsonText): void {
  if (parseValue(property).type !== 'object') throw new UserError("A node's settings must be a JSON object.");
}
