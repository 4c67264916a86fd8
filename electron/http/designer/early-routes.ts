import { z } from 'zod';
import { version } from '../../../package.json';
import { commit } from './commit';
import { earlyConnections, earlyNodes } from './early-view';
import { findGraph, installedAddons } from './find';
import { ok, type Route, route, SUCCESS } from './route';
import { api, connection, extension, okOf, success, wholeGraph } from './shapes';
import { wholeGraphEdits } from './whole-graph';

function saveRoute(file: string): Route {
  return route({
    method: 'put',
    path: `/${file}`,
    summary: `Save ${file}.json, and with it the app's other unsaved files`,
    reply: success,
    async handle({ app, workspace }) {
      app();
      await workspace.save();
      return SUCCESS;
    },
  });
}

/** The REST form of TEN's `dev-server` and of Nyra's designer. An edit waits for a save. */
export const earlyRoutes: Route[] = [
  route({
    method: 'get',
    path: '/version',
    summary: "Patchbay's version",
    reply: z.object({ version: z.string(), status: z.literal('ok'), data: z.object({ version: z.string() }) }),
    handle: () => ({ version, ...ok({ version }) }),
  }),
  route({
    method: 'get',
    path: '/addons/extensions',
    summary: "The app's extension addons",
    reply: z.array(z.object({ name: z.string() })),
    handle: ({ app }) => installedAddons(app()).map(({ name }) => ({ name })),
  }),
  route({
    method: 'get',
    path: '/graphs',
    summary: "The app's graphs. A graph's id is its name",
    reply: z.array(z.object({ auto_start: z.boolean(), name: z.string() })),
    handle: ({ app }) => app().graphs.map(({ autoStart, name }) => ({ auto_start: autoStart, name })),
  }),
  route({
    method: 'get',
    path: '/graphs/{graph_id}/nodes',
    summary: 'The extensions of a flattened graph',
    reply: okOf(z.array(extension.extend({ api }))),
    handle: ({ app, graphId }) => ok(earlyNodes(app(), findGraph(app(), graphId))),
  }),
  route({
    method: 'get',
    path: '/graphs/{graph_id}/connections',
    summary: 'The connections of a flattened graph, by sender',
    reply: okOf(z.array(connection)),
    handle: ({ app, graphId }) => ok(earlyConnections(findGraph(app(), graphId))),
  }),
  route({
    method: 'put',
    path: '/graphs/{graph_id}',
    summary: 'Make a graph what the body describes, without saving it',
    body: wholeGraph,
    reply: success,
    async handle(request) {
      const graph = findGraph(request.app(), request.graphId);
      const edits = wholeGraphEdits(request.app(), graph, request, true);
      await commit(request.workspace, `Update ${graph.name}`, edits, { save: false });
      return SUCCESS;
    },
  }),
  saveRoute('manifest'),
  saveRoute('property'),
];
