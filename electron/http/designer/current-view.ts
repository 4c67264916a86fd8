import { type Endpoint, objectsIn } from '../../../shared/edit/flows';
import { readConversion } from '../../../shared/format/conversion';
import { FLOW_KEYS } from '../../../shared/format/generation';
import { nodeById } from '../../../shared/graph/body-index';
import { portsOf } from '../../../shared/graph/ports';
import type { Api, Block } from '../../../shared/model/api';
import type { App, GraphBody, GraphNode } from '../../../shared/model/app';
import { valueIn } from '../../../shared/model/files';
import type { JsonObject } from '../../../shared/model/json';
import { belongsToApp } from '../../../shared/model/snapshot';
import type { Loc } from './shapes';
import { apiView, hasFields, propertyView } from './view';

export function currentLoc(node: GraphNode): Loc {
  return node.type === 'extension' ? { app: node.app, extension: node.name } : { [node.type]: node.name };
}

export function currentApi(api: Api): object {
  const block = ({ properties, required }: Block): object => ({ properties, ...(required.length > 0 && { required }) });
  return apiView(api, block, ({ name, property, result }) => ({
    name,
    ...(hasFields(property) && { property: block(property) }),
    ...(result && { result: { property: block(result) } }),
  }));
}

export function currentNode(app: App, body: GraphBody, node: GraphNode): object {
  const { type, name } = node;
  if (node.type === 'selector') {
    const messages = node.matches
      .flatMap((id) => nodeById(body, id) ?? [])
      .flatMap((match) =>
        portsOf(app, body, match)
          .filter(({ connected }) => connected)
          .map((port) => ({
            msg_type: port.kind,
            msg_name: port.name,
            direction: port.direction,
            node_name: match.name,
          })),
      );
    return { type, name, filter: node.filter, messages };
  }
  const property = propertyView(app, node);
  if (node.type === 'subgraph') {
    return {
      type,
      name,
      property,
      graph: { import_uri: node.importUri, graph: node.body && currentBody(app, node.body) },
    };
  }
  const addon = app.addons.get(node.addon);
  return {
    type,
    name,
    addon: node.addon,
    app: node.app,
    extension_group: node.group,
    api: addon && currentApi(addon.api),
    property,
    is_installed: belongsToApp(addon),
  };
}

function writtenLoc({ app, extension, subgraph, selector }: JsonObject): object {
  return { app, extension, subgraph, selector };
}

function writtenFlow({ value, place }: Endpoint): object {
  const dest = objectsIn(value, 'dest', place).map((to) => ({
    ...writtenLoc(to.value),
    msg_conversion: readConversion(to.value.msg_conversion),
  }));
  const source = objectsIn(value, 'source', place).map((from) => writtenLoc(from.value));
  return {
    name: value.name,
    names: value.names,
    ...(dest.length > 0 && { dest }),
    ...(source.length > 0 && { source }),
  };
}

/** Each connection keeps its place and its spelling, `source` and `names` included, under today's keys. */
function writtenConnections({ snapshot }: App, { place }: GraphBody): object[] {
  return objectsIn(valueIn(snapshot, place.file, place.path), 'connections', place).map((owner) => {
    const lists = [...FLOW_KEYS]
      .filter(([key]) => Array.isArray(owner.value[key]))
      .map(([key, kind]) => [kind, objectsIn(owner.value, key, owner.place).map(writtenFlow)]);
    return { ...writtenLoc(owner.value), ...Object.fromEntries(lists) };
  });
}

export function currentBody(app: App, body: GraphBody): object {
  const written = (key: string): unknown => valueIn(app.snapshot, body.place.file, [...body.place.path, key]) ?? [];
  return {
    nodes: body.nodes.map((node) => currentNode(app, body, node)),
    connections: writtenConnections(app, body),
    exposed_messages: written('exposed_messages'),
    exposed_properties: written('exposed_properties'),
  };
}
