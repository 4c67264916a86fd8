import type { Block, MessageSchema } from '../../../shared/model/api';
import type { App, ExtensionNode, Graph } from '../../../shared/model/app';
import { DEFAULT_GROUP, LOCAL_APP } from './find';
import type { Connection, Loc } from './shapes';
import { apiView, connectionsView, hasFields, propertyView } from './view';

// The early API knows no subgraph or selector, so it shows the flattened graph.

export function earlyLoc({ app, group, name }: ExtensionNode): Loc {
  return { app: app ?? LOCAL_APP, extension_group: group ?? DEFAULT_GROUP, extension: name };
}

function fields({ properties, required }: Block): object {
  return {
    property: Object.entries(properties).map(([name, attributes]) => ({ name, attributes })),
    ...(required.length > 0 && { required }),
  };
}

function messageView({ name, property, result }: MessageSchema): object {
  return { name, ...(hasFields(property) && fields(property)), ...(result && { result: fields(result) }) };
}

export function earlyNodes(app: App, graph: Graph): object[] {
  return graph.flat.nodes.map((node) => {
    const api = app.addons.get(node.addon)?.api;
    return {
      addon: node.addon,
      name: node.name,
      extension_group: node.group ?? DEFAULT_GROUP,
      app: node.app ?? LOCAL_APP,
      api: api ? apiView(api, ({ properties }) => properties, messageView) : {},
      property: propertyView(app, node) ?? null,
    };
  });
}

export function earlyConnections(graph: Graph): Connection[] {
  return connectionsView(graph.flat, earlyLoc);
}
