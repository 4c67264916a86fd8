import { z } from 'zod';
import { messageKind, name } from '../../../shared/contract/values';
import type { EdgeKey, ExtensionNode, Graph } from '../../../shared/model/app';
import type { Edit } from '../../../shared/model/edit';
import { UserError } from '../../../shared/model/errors';
import { commit } from './commit';
import { currentBody, currentLoc, currentNode } from './current-view';
import { findGraph, findNode } from './find';
import { addEdit, updateEdits } from './node-edits';
import { type ApiRequest, NotFound, ok, type Route, route, SUCCESS } from './route';
import {
  api,
  connection,
  conversion,
  extension,
  loc,
  okOf,
  optionalName,
  otherNode,
  success,
  type WireExtension,
  wholeGraph,
} from './shapes';
import { connectionsView } from './view';
import { wholeGraphEdits } from './whole-graph';

const inGraph = z.object({ graph_id: name });
const nodeRequest = extension.extend(inGraph.shape);
const nodeReply = z.union([
  otherNode,
  extension.extend({ type: z.literal('extension'), api: api.optional(), is_installed: z.boolean() }),
]);

/** TEN's playground still names one message and two extensions. */
const wireRequest = inGraph.extend({
  src: loc.optional(),
  dest: loc.optional(),
  msg_type: messageKind,
  msg_names: z.array(name).min(1).optional(),
  msg_conversion: conversion.nullish(),
  src_extension: optionalName,
  dest_extension: optionalName,
  msg_name: optionalName,
});

/** Makes a route that edits a graph and writes it to disk at once. */
function editRoute<Body extends { graph_id: string }>(
  path: string,
  summary: string,
  body: z.ZodType<Body>,
  plan: (graph: Graph, request: ApiRequest<Body>) => Edit[],
): Route {
  return route({
    method: 'post',
    path,
    summary,
    body,
    reply: success,
    async handle(request) {
      const graph = findGraph(request.app(), request.body.graph_id);
      await commit(request.workspace, summary, plan(graph, request), { save: true });
      return SUCCESS;
    },
  });
}

function findExtension({ body }: Graph, wanted: WireExtension, sameAddon: boolean): ExtensionNode {
  const extensions = body.nodes.filter((node) => node.type === 'extension');
  const node = findNode(extensions, { ...wanted, extension: wanted.name });
  if (sameAddon && node.addon !== wanted.addon)
    throw new NotFound(`Node '${node.name}' has the addon '${node.addon}', not '${wanted.addon}'`);
  return node;
}

function edgesOf({ body: { nodes } }: Graph, wire: z.output<typeof wireRequest>): EdgeKey[] {
  const names = wire.msg_names ?? (wire.msg_name ? [wire.msg_name] : []);
  if (names.length === 0 || !(wire.src || wire.src_extension) || !(wire.dest || wire.dest_extension)) {
    throw new UserError('The body needs src, dest and msg_names.');
  }
  const from = findNode(nodes, wire.src ?? { extension: wire.src_extension }).id;
  const to = findNode(nodes, wire.dest ?? { extension: wire.dest_extension }).id;
  return names.map((each) => ({ from, to, kind: wire.msg_type, name: each }));
}

function wireRoute(path: string, summary: string, op: 'connect' | 'disconnect' | 'set-conversion'): Route {
  return editRoute(`/graphs/connections/${path}`, summary, wireRequest, (graph, { body, sent }) =>
    edgesOf(graph, body).map((edge) => ({
      op,
      in: { graph: graph.name },
      edge,
      conversion: body.msg_conversion ?? undefined,
      asSent: sent(['msg_conversion']),
    })),
  );
}

/** The graph routes of today's TEN designer. */
export const graphRoutes: Route[] = [
  route({
    method: 'post',
    path: '/graphs',
    summary: "The app's graphs as they are written",
    reply: okOf(
      z.array(
        inGraph.extend({
          name,
          auto_start: z.boolean(),
          base_dir: z.string(),
          graph: z.object({
            nodes: z.array(nodeReply),
            connections: z.array(connection),
            exposed_messages: z.array(z.unknown()),
            exposed_properties: z.array(z.unknown()),
          }),
        }),
      ),
    ),
    handle: ({ app }) =>
      ok(
        app().graphs.map((graph) => ({
          graph_id: graph.name,
          name: graph.name,
          auto_start: graph.autoStart,
          base_dir: app().snapshot.root,
          graph: currentBody(app(), graph.body),
        })),
      ),
  }),
  route({
    method: 'post',
    path: '/graphs/nodes',
    summary: 'The nodes of a graph',
    body: inGraph,
    reply: okOf(z.array(nodeReply)),
    handle({ app, body: { graph_id } }) {
      const { body } = findGraph(app(), graph_id);
      return ok(body.nodes.map((node) => currentNode(app(), body, node)));
    },
  }),
  route({
    method: 'post',
    path: '/graphs/connections',
    summary: 'The connections of a graph, by sender',
    body: inGraph,
    reply: okOf(z.array(connection)),
    handle: ({ app, body }) => ok(connectionsView(findGraph(app(), body.graph_id).body, currentLoc)),
  }),
  editRoute('/graphs/update', 'Update a graph', wholeGraph.extend(inGraph.shape), (graph, request) =>
    wholeGraphEdits(request.app(), graph, request, false),
  ),
  editRoute('/graphs/auto-start', 'Set auto_start', inGraph.extend({ auto_start: z.boolean() }), (graph, { body }) => [
    { op: 'set-auto-start', graph: graph.name, autoStart: body.auto_start },
  ]),
  editRoute('/graphs/nodes/add', 'Add a node', nodeRequest, (graph, { body, sent }) => [
    addEdit(graph.name, body, sent),
  ]),
  editRoute('/graphs/nodes/delete', 'Delete a node', nodeRequest, (graph, { body }) => [
    { op: 'remove-nodes', in: { graph: graph.name }, nodes: [findExtension(graph, body, true).id] },
  ]),
  editRoute('/graphs/nodes/replace', "Replace a node's addon and settings", nodeRequest, (graph, { app, body, sent }) =>
    updateEdits(app(), graph.name, findExtension(graph, body, false), body, sent),
  ),
  editRoute('/graphs/nodes/property/update', "Replace a node's settings", nodeRequest, (graph, { app, body, sent }) =>
    updateEdits(app(), graph.name, findExtension(graph, body, true), body, sent),
  ),
  wireRoute('add', 'Add a connection', 'connect'),
  wireRoute('delete', 'Delete a connection', 'disconnect'),
  wireRoute('msg_conversion/update', "Set a connection's conversion", 'set-conversion'),
];
