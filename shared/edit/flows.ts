import { FLOW_KEYS } from '../format/generation';
import type { MessageKind } from '../model/api';
import type { App, GraphBody, GraphNode, Place } from '../model/app';
import { MANIFEST } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, asString, isJsonObject, itemsOf, type Json, type JsonObject } from '../model/json';
import { inside } from '../model/report';
import { above, type Draft } from './draft';

/** A connection's owner, a `dest` or `source` item, or an exposed item: whatever names a node. */
export interface Endpoint {
  place: Place;
  value: JsonObject;
}

export interface Flow {
  place: Place;
  owner: Endpoint;
  kind: MessageKind;
  names: string[];
  /** The flow is written with `names` rather than `name`. */
  listed: boolean;
  spelling: 'dest' | 'source';
  peers: Endpoint[];
}

export function objectsIn(holder: Json | undefined, key: string, place: Place): Endpoint[] {
  return itemsOf(asObject(holder)?.[key]).flatMap((value, index) =>
    isJsonObject(value) ? [{ place: inside(place, key, index), value }] : [],
  );
}

/** Lists the flows of a graph body as they are written. */
export function flowsIn(body: Json | undefined, place: Place): Flow[] {
  return objectsIn(body, 'connections', place).flatMap((owner) =>
    [...FLOW_KEYS].flatMap(([key, kind]) =>
      objectsIn(owner.value, key, owner.place).flatMap(({ place, value }) => {
        const listed = Array.isArray(value.names);
        const names = [value.name, ...itemsOf(value.names)].flatMap((name) => asString(name) ?? []);
        return (['dest', 'source'] as const)
          .filter((spelling) => Array.isArray(value[spelling]))
          .map((spelling) => ({
            place,
            owner,
            kind,
            names,
            listed,
            spelling,
            peers: objectsIn(value, spelling, place),
          }));
      }),
    ),
  );
}

/** Places are made only for the endpoints that are `wanted`, which in a large graph saves most of the work. */
export function endpointsIn(
  body: Json | undefined,
  place: Place,
  wanted: (value: JsonObject) => boolean = () => true,
): Endpoint[] {
  const endpoints: Endpoint[] = [];
  const collect = (holder: Json | undefined, key: string, ...steps: Place['path']): void =>
    itemsOf(asObject(holder)?.[key]).forEach((value, index) => {
      if (isJsonObject(value) && wanted(value)) endpoints.push({ place: inside(place, ...steps, key, index), value });
    });
  for (const key of ['connections', 'exposed_messages', 'exposed_properties']) collect(body, key);
  itemsOf(asObject(body)?.connections).forEach((connection, index) => {
    for (const key of FLOW_KEYS.keys()) {
      itemsOf(asObject(connection)?.[key]).forEach((flow, position) => {
        collect(flow, 'dest', 'connections', index, key, position);
        collect(flow, 'source', 'connections', index, key, position);
      });
    }
  });
  return endpoints;
}

/** Says whether an endpoint names this very node. Among namesakes its app and group decide, and then the order. */
export function refersTo({ value }: Endpoint, node: GraphNode, body: GraphBody): boolean {
  if (value[node.type] !== node.name) return false;
  const namesakes = body.nodes.filter((other) => other.type === node.type && other.name === node.name);
  const addressed = namesakes.find(
    (other) =>
      other.type === 'extension' && other.app === value.app && (value.extension_group ?? other.group) === other.group,
  );
  return (addressed ?? namesakes[0]) === node;
}

/** An old app with no connection left to show its spelling is judged by its group nodes and its runtime's version. */
function hasGroupsOnEndpoints({ original: { generation, graphs, snapshot } }: Draft): boolean {
  if (generation.groupsOnEndpoints || generation.nestedGraphs) return generation.groupsOnEndpoints;
  const itemsUnder = (key: string): Endpoint[] =>
    graphs.flatMap(({ body: { place } }) => objectsIn(valueIn(snapshot, place.file, place.path), key, place));
  if (itemsUnder('connections').length > 0) return false;
  const isOldRuntime = ({ name, version }: JsonObject = {}): boolean =>
    /^(ten|rte)_runtime/.test(String(name)) && /^\D*0\.[0-6](\D|$)/.test(String(version));
  return (
    itemsUnder('nodes').some(({ value }) => value.type === 'extension_group') ||
    itemsOf(valueIn(snapshot, MANIFEST, ['dependencies'])).some((item) => isOldRuntime(asObject(item)))
  );
}

/** Says how this app's generation spells a reference to the node. */
export function endpointFor(draft: Draft, node: GraphNode): JsonObject {
  if (node.type !== 'extension') return { [node.type]: node.name };
  return {
    ...(node.app !== undefined && { app: node.app }),
    ...(hasGroupsOnEndpoints(draft) && node.group !== undefined && { extension_group: node.group }),
    extension: node.name,
  };
}

/** Gives the key under which this app's generation keeps flows of a kind. */
export function flowKey(app: App, kind: MessageKind): string {
  if (app.generation.rootKey !== 'rte') return kind;
  return { cmd: kind, data: kind, audio_frame: 'pcm_frame', video_frame: 'image_frame' }[kind];
}

/** Removes endpoints, and with them each flow, list of flows and connection that they leave empty. */
export function removeEndpoints(draft: Draft, places: Place[]): void {
  const idOf = ({ file, path }: Place): string => JSON.stringify([file, path]);
  const gone = new Map(places.map((place) => [idOf(place), place]));
  const isGone = (place: Place): boolean => gone.has(idOf(place));
  const isEmptied = (list: Place): boolean =>
    isGone(list) || itemsOf(draft.value(list)).every((_, index) => isGone(inside(list, index)));
  const drop = (place: Place): unknown => gone.set(idOf(place), place);

  for (const peer of places.filter(({ path }) => path.at(-2) === 'dest' || path.at(-2) === 'source')) {
    const [flow, flows, connection] = [above(peer, 2), above(peer, 3), above(peer, 4)];
    if (!isEmptied(above(peer))) continue;
    drop(above(peer));
    if (!isEmptied(inside(flow, 'dest')) || !isEmptied(inside(flow, 'source'))) continue;
    drop(flow);
    if (!isEmptied(flows)) continue;
    drop(flows);
    const keys = Object.keys(asObject(draft.value(connection)) ?? {});
    const isSpent = (key: string): boolean =>
      FLOW_KEYS.has(key)
        ? isEmptied(inside(connection, key))
        : /^(app|extension(_group)?|subgraph|selector)$/.test(key);
    if (keys.every(isSpent)) drop(connection);
  }
  draft.remove([...gone.values()]);
}
