import { edited } from '../../../shared/edit/edited';
import { flowsIn, refersTo } from '../../../shared/edit/flows';
import { type Conversion, MESSAGE_KINDS } from '../../../shared/model/api';
import {
  type App,
  type Edge,
  type EdgeKey,
  type ExtensionNode,
  edgeId,
  type Graph,
  type GraphNode,
  type Place,
} from '../../../shared/model/app';
import type { Edit } from '../../../shared/model/edit';
import { UserError } from '../../../shared/model/errors';
import { valueIn } from '../../../shared/model/files';
import { type Json, type JsonText, jsonEqual } from '../../../shared/model/json';
import { appOf, findGraph, nodeAt } from './find';
import { addEdit, regroups, updateEdits } from './node-edits';
import type { ApiRequest } from './route';
import type { Loc, WholeGraph, WireExtension } from './shapes';

type View = (graph: Graph) => { nodes: readonly GraphNode[]; edges: readonly Edge[] };
type WantedEdge = EdgeKey & { conversion?: Conversion; asSent?: JsonText };

const isExtension = (node: GraphNode): node is ExtensionNode => node.type === 'extension';

function refuseIndirect(what: string): never {
  throw new UserError(`${what} comes from a subgraph or a selector, which this request cannot change.`);
}

function setJson({ file, path }: Place, key: string, value: Json): Edit {
  return { op: 'set-json', file, path: [...path, key], value: JSON.stringify(value) };
}

/** In the oldest files, every endpoint repeats its node's group. */
function regroupEdits(app: App, { body }: Graph, node: ExtensionNode, group: string): Edit[] {
  const flows = flowsIn(valueIn(app.snapshot, body.place.file, body.place.path), body.place);
  const endpoints = flows
    .flatMap(({ owner, peers }) => [owner, ...peers])
    .filter((endpoint) => endpoint.value.extension_group !== undefined && refersTo(endpoint, node, body));
  return [node, ...endpoints].map(({ place }) => setJson(place, 'extension_group', group));
}

function nodeEdits(app: App, graph: Graph, view: View, { body, sent }: ApiRequest<WholeGraph>): Edit[] {
  const unclaimed = new Set(view(graph).nodes.filter(isExtension));
  const isOwn = (node: ExtensionNode): boolean => graph.body.nodes.some(({ id }) => id === node.id);
  const updates: Edit[] = [];
  const additions: Edit[] = [];
  for (const [index, item] of (body.nodes ?? []).entries()) {
    if (!('addon' in item) || 'type' in item) continue;
    const wanted: WireExtension = item;
    const sentNode: ApiRequest<unknown>['sent'] = (path) => sent(['nodes', index, ...path]);
    const inApp = [...unclaimed].filter((node) => appOf(node.app) === appOf(wanted.app));
    const node = nodeAt(inApp, { ...wanted, extension: wanted.name });
    if (!node) {
      additions.push(addEdit(graph.name, wanted, sentNode));
      continue;
    }
    unclaimed.delete(node);
    const edits = updateEdits(app, graph.name, node, wanted, sentNode);
    if (regroups(node, wanted)) edits.push(...regroupEdits(app, graph, node, wanted.extension_group ?? ''));
    if (edits.length > 0 && !isOwn(node)) refuseIndirect(`The node '${node.name}'`);
    updates.push(...edits);
  }
  const gone = [...unclaimed].map((node) => (isOwn(node) ? node.id : refuseIndirect(`The node '${node.name}'`)));
  const removal: Edit[] = gone.length > 0 ? [{ op: 'remove-nodes', in: { graph: graph.name }, nodes: gone }] : [];
  return [...updates, ...removal, ...additions];
}

function wantedEdges(
  { body, sent }: ApiRequest<WholeGraph>,
  nodes: readonly GraphNode[],
  present: Map<string, Edge>,
): Map<string, WantedEdge> {
  const wanted = new Map<string, WantedEdge>();
  const nameOf = (loc: Loc): string => loc.extension ?? loc.subgraph ?? loc.selector ?? '';
  function addWanted(from: Loc, to: Loc, rest: Omit<WantedEdge, 'from' | 'to'>): void {
    const edge = { from: nodeAt(nodes, from)?.id ?? nameOf(from), to: nodeAt(nodes, to)?.id ?? nameOf(to), ...rest };
    const unknown = [from, to].find((loc) => !nodeAt(nodes, loc));
    // A wire that already dangles in the file may be sent back as it is.
    if (unknown && !present.has(edgeId(edge)))
      throw new UserError(`A connection names '${nameOf(unknown)}', which is not among the nodes.`);
    wanted.set(edgeId(edge), edge);
  }
  for (const [index, owner] of (body.connections ?? []).entries()) {
    for (const kind of MESSAGE_KINDS) {
      for (const [flow, { name: single, names, dest, source }] of (owner[kind] ?? []).entries()) {
        if (!single && !names?.length) throw new UserError(`A ${kind} flow of '${nameOf(owner)}' has no name.`);
        for (const name of single ? [single] : (names ?? [])) {
          for (const from of source ?? []) addWanted(from, owner, { kind, name });
          for (const [position, to] of (dest ?? []).entries()) {
            const conversion = to.msg_conversion ?? undefined;
            const asSent = conversion && sent(['connections', index, kind, flow, 'dest', position, 'msg_conversion']);
            addWanted(owner, to, { kind, name, conversion, asSent });
          }
        }
      }
    }
  }
  return wanted;
}

function edgeEdits(graph: Graph, view: View, request: ApiRequest<WholeGraph>): Edit[] {
  const declared = (edges: readonly Edge[]): Map<string, Edge> =>
    new Map(edges.flatMap((edge) => (edge.origins.length > 0 ? [[edge.id, edge]] : [])));
  const { nodes, edges } = view(graph);
  const present = declared(edges);
  const own = declared(graph.body.edges);
  const wanted = wantedEdges(request, nodes, present);
  const at = { in: { graph: graph.name } };
  const edits: Edit[] = [];
  for (const [id, edge] of present) {
    const kept = wanted.get(id);
    if (kept && jsonEqual(kept.conversion as Json, edge.conversion as Json)) continue;
    if (!own.has(id)) refuseIndirect(`The ${edge.kind} '${edge.name}' from '${edge.from}' to '${edge.to}'`);
    edits.push(
      kept
        ? { op: 'set-conversion', ...at, edge, conversion: kept.conversion, asSent: kept.asSent }
        : { op: 'disconnect', ...at, edge },
    );
  }
  for (const [id, { conversion, asSent, ...edge }] of wanted) {
    if (!present.has(id)) edits.push({ op: 'connect', ...at, edge, conversion, asSent });
  }
  return edits;
}

/** Gives the fewest edits that make a graph what the request describes. `flattened` is how its sender sees graphs. */
export function wholeGraphEdits(app: App, graph: Graph, request: ApiRequest<WholeGraph>, flattened: boolean): Edit[] {
  const { nodes, connections, auto_start: autoStart, exposed_messages: exposed } = request.body;
  if ([nodes, connections, autoStart, exposed].every((part) => part === undefined || part === null))
    throw new UserError('The body has none of auto_start, nodes and connections.');
  const view: View = (seen) => (flattened ? seen.flat : seen.body);
  const edits = nodes ? nodeEdits(app, graph, view, request) : [];
  if (connections) edits.push(...edgeEdits(findGraph(edited(app, edits), graph.name), view, request));
  if (typeof autoStart === 'boolean' && autoStart !== graph.autoStart)
    edits.push({ op: 'set-auto-start', graph: graph.name, autoStart });
  const { place } = graph.body;
  if (
    exposed &&
    !jsonEqual(exposed as Json, valueIn(app.snapshot, place.file, [...place.path, 'exposed_messages']) ?? [])
  ) {
    edits.push(setJson(place, 'exposed_messages', exposed as Json));
  }
  return edits;
}
