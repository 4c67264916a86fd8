import type { App, Edge, GraphBody, GraphNode, GraphRef, Place } from '../../../shared/model/app';
import type { JsonPath } from '../../../shared/model/json';
import type { FileKey } from '../../../shared/model/snapshot';
import { bodiesWithRefs } from '../../core/document/bodies';

/** A part is what a spot in the text stands for on the canvas. */
export interface Part {
  graph: GraphRef;
  body: GraphBody;
  node?: GraphNode;
  edges: Edge[];
}

function holds(outer: Place, { file, path }: Place): boolean {
  return outer.file === file && outer.path.every((step, index) => step === path[index]);
}

/** `shown` wins where several graphs import one file. */
export function partAt(app: App, spot: Place, shown?: GraphRef): Part | undefined {
  const entry = app.graphs.find((graph) => holds(graph.place, spot));
  const bodies = bodiesWithRefs(app).filter(({ body }) => holds(body.place, spot) || body === entry?.body);
  const found = bodies.find(({ ref }) => ref.graph === shown?.graph) ?? bodies[0];
  if (!found) return undefined;
  const { ref, body } = found;
  return { graph: ref, body, node: body.nodes.find((node) => holds(node.place, spot)), edges: edgesAt(body, spot) };
}

/**
 * Finds the edges of a `dest` or `source` item. Elsewhere in a flow, it finds all the flow's edges, or those of one
 * name.
 */
function edgesAt(body: GraphBody, spot: Place): Edge[] {
  const under = (up: number): Edge[] =>
    body.edges.filter(({ origins }) =>
      origins.some(({ place: { file, path }, nameIndex }) => {
        const [key, index]: JsonPath = spot.path.slice(path.length - 2);
        const otherName = key === 'names' && typeof index === 'number' && index !== nameIndex;
        return !otherName && holds({ file, path: path.slice(0, path.length - up) }, spot);
      }),
    );
  const exact = under(0);
  return exact.length > 0 ? exact : under(2);
}

/** Finds where the first of the selected nodes or edges is written. */
export function placeOf(body: GraphBody, selected: { nodes: string[]; edges: string[] }): Place | undefined {
  const node = body.nodes.find(({ id }) => id === selected.nodes[0]);
  return node?.place ?? body.edges.find(({ id }) => id === selected.edges[0])?.origins[0]?.place;
}

/** Lists the files that make up the app itself, leaving out those of its addons. */
export function ownFiles(app: App): FileKey[] {
  const imported = [...app.imports].filter(([, sort]) => sort === 'graph').map(([file]) => file);
  return [...new Set(['property.json', 'manifest.json', ...imported])].filter((file) => app.snapshot.files[file]);
}
