import { nodeById } from '../graph/body-index';
import {
  type App,
  type Edge,
  type EdgeKey,
  edgeId,
  type FlatGraph,
  findBody,
  type Graph,
  type GraphBody,
  type GraphNode,
  type GraphRef,
} from '../model/app';
import type { Edit } from '../model/edit';
import { UserError } from '../model/errors';
import { valueIn } from '../model/files';
import { asObject } from '../model/json';
import { nearMatch } from '../model/near-match';

export type EditOf<Op extends Edit['op']> = Extract<Edit, { op: Op }>;

function choices(wanted: string, names: string[]): string {
  const near = nearMatch(wanted, names);
  if (near) return ` Did you mean "${near}"?`;
  return names.length > 0 && names.length <= 20 ? ` There are: ${names.join(', ')}.` : '';
}

export function requireGraph(app: App, name: string): Graph {
  const graph = app.graphs.find((candidate) => candidate.name === name);
  if (graph) return graph;
  throw new UserError(
    `There is no graph named "${name}".${choices(
      name,
      app.graphs.map((other) => other.name),
    )}`,
  );
}

export function requireBody(app: App, ref: GraphRef): GraphBody {
  const graph = requireGraph(app, ref.graph);
  // A failed import and a graph past the limits both read as an empty body, and an edit to that would do harm.
  const { place, nodes } = graph.body;
  const { import_uri, source_uri } = asObject(valueIn(app.snapshot, place.file, place.path)) ?? {};
  const problem = app.readProblems.find(
    ({ graph: name, rule }) => name === graph.name && /^(limit|import-)/.test(rule),
  );
  const isUnread = problem?.rule === 'limit' || (place.file === graph.place.file && (import_uri ?? source_uri));
  if (nodes.length === 0 && isUnread) {
    throw new UserError(`"${graph.name}" cannot be edited. ${problem?.message ?? 'Its import has not been read.'}`);
  }
  const body = findBody(app, ref);
  if (!body) throw new UserError(`"${graph.name}" has no subgraph "${ref.subgraphs?.join(' / ')}" that can be read.`);
  return body;
}

export function requireNode(body: GraphBody, id: string): GraphNode {
  const node = nodeById(body, id);
  if (node) return node;
  throw new UserError(
    `There is no node named "${id}".${choices(
      id,
      body.nodes.map((other) => other.id),
    )}`,
  );
}

/** Gives the form that `graph` prints and code addresses. Only a root graph has it. */
export function flatOf(app: App, ref: GraphRef): FlatGraph | undefined {
  return ref.subgraphs?.length ? undefined : requireGraph(app, ref.graph).flat;
}

export function describeEdge({ from, to, kind, name }: EdgeKey): string {
  return `${kind} "${name}" from "${from}" to "${to}"`;
}

export function declaredEdge({ edges }: { edges: Edge[] }, key: EdgeKey): Edge | undefined {
  const id = edgeId(key);
  return edges.find((edge) => edge.id === id && edge.origins.length > 0);
}

export function requireEdge(body: GraphBody, key: EdgeKey): Edge {
  requireNode(body, key.from);
  requireNode(body, key.to);
  const edge = declaredEdge(body, key);
  if (edge) return edge;
  const route = body.edges.find(({ id }) => id === edgeId(key))?.inferred;
  if (route)
    throw new UserError(
      `The ${describeEdge(key)} is sent by code, not by the graph. Change it in ${route.file}:${route.line}.`,
    );
  throw new UserError(`No connection carries the ${describeEdge(key)}.`);
}

export function requireIdentifier(name: string, what: string): void {
  if (/^[A-Za-z_]\w*$/.test(name)) return;
  throw new UserError(
    `"${name}" cannot name ${what}. Use A to Z, digits and underscores, and do not start with a digit.`,
  );
}

/** Two extensions may share a name only when they run in different apps. */
export function requireFreeNodeName(body: GraphBody, name: string, app: string | undefined): void {
  requireIdentifier(name, 'a node');
  const taken = body.nodes.some(
    (node) => node.name === name && (node.type !== 'extension' || !app || node.app === app),
  );
  if (taken) throw new UserError(`There is already a node named "${name}".`);
  const holder = body.nodes.find((node) => innerNames(node).some((inner) => `${node.name}_${inner}` === name));
  if (holder)
    throw new UserError(`"${name}" is what a node of the subgraph "${holder.name}" is called when the graph runs.`);
}

export function requireFreeGraphName(app: App, name: string): void {
  const allowsDots = !['ten', 'nyra'].includes(app.generation.rootKey);
  requireIdentifier(allowsDots && /^[A-Za-z_][\w.]*$/.test(name) ? name.replaceAll('.', '_') : name, 'a graph');
  if (app.graphs.some((graph) => graph.name === name)) throw new UserError(`There is already a graph named "${name}".`);
}

/** Lists the flattened names of the extensions in a subgraph node, without its own prefix. */
export function innerNames(node: GraphNode): string[] {
  if (node.type !== 'subgraph') return [];
  return (node.body?.nodes ?? []).flatMap((inner) =>
    inner.type === 'extension' ? [inner.name] : innerNames(inner).map((name) => `${inner.name}_${name}`),
  );
}

/** Finds the body and the node that a name stands for. `s_x` is the node `x` in the file of the subgraph `s`. */
export function locateNode(app: App, graph: string, name: string): { in: GraphRef; node: string } {
  function search(body: GraphBody, rest: string, subgraphs: string[]): ReturnType<typeof locateNode> | undefined {
    if (nodeById(body, rest)) return { in: { graph, subgraphs }, node: rest };
    const holder = body.nodes.find((node) => innerNames(node).some((inner) => `${node.name}_${inner}` === rest));
    if (holder?.type !== 'subgraph' || !holder.body) return undefined;
    return search(holder.body, rest.slice(holder.name.length + 1), [...subgraphs, holder.id]);
  }
  return search(requireBody(app, { graph }), name, []) ?? { in: { graph }, node: name };
}

/** Gives `tts`, or else `tts_2`, `tts_3` and so on. */
export function freeName(name: string, taken: ReadonlySet<string>): string {
  let candidate = name;
  for (let count = 2; taken.has(candidate); count++) candidate = `${name.replace(/_\d{1,3}$/, '')}_${count}`;
  return candidate;
}
