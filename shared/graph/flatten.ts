import type { Direction, MessageKind } from '../model/api';
import {
  type Edge,
  type ExtensionNode,
  edgeId,
  type FlatGraph,
  type GraphBody,
  type GraphNode,
  type SubgraphNode,
} from '../model/app';
import { MAX_FLAT_EDGES } from '../model/limits';
import { inside, type Report, removeFix } from '../model/report';
import type { End, LooseEnd, Wire } from './endpoints';
import { assignIds } from './node-ids';

/** A body, flattened, with what a graph that imports it needs to know. */
export interface Flattened extends FlatGraph {
  body: GraphBody;
  /** The extension behind each exposed message, by `portKey`, and behind each exposed property. */
  ports: Map<string, ExtensionNode>;
  settings: Map<string, ExtensionNode>;
}

export function portKey(kind: MessageKind, direction: Direction, name: string): string {
  return `${kind}_${direction} ${name}`;
}

/** One use of a subgraph file, with the prefixed copy of each of its extensions by inner id. */
interface Instance {
  inner: Flattened;
  copies: Map<string, ExtensionNode>;
}

/** Flattens one body. Nodes are expanded at once, and wires as they are added. */
export class Flattener {
  readonly extensions: Required<End>[] = [];
  private readonly written = new Map<string, Edge>();
  private readonly flat: Map<string, Edge>;
  private readonly dangling = new Map<string, Edge>();
  private readonly instances = new Map<GraphNode, Instance>();
  private readonly byId: Map<string, GraphNode>;
  /** Counts how many edges were spelt out so far, repeats included. */
  work = 0;

  constructor(
    nodes: GraphNode[],
    subgraphs: ReadonlyMap<GraphNode, Flattened>,
    private readonly report: Report,
  ) {
    const plain = nodes.every((node) => node.type === 'extension');
    // A graph of extensions alone is its own flat form.
    this.flat = plain ? this.written : new Map();
    this.byId = new Map(plain ? [] : nodes.map((node) => [node.id, node]));
    for (const node of nodes) {
      const inner = subgraphs.get(node);
      if (node.type === 'extension') this.extensions.push({ node, extension: node });
      else if (node.type === 'subgraph' && inner) this.instantiate(node, inner);
    }
    if (this.instances.size > 0) this.separateIds();
  }

  private instantiate(node: SubgraphNode, inner: Flattened): void {
    const copies = new Map<string, ExtensionNode>();
    for (const original of inner.nodes) {
      const name = `${node.name}_${original.name}`;
      const extension = { ...original, name, id: name, within: node.id };
      copies.set(original.id, extension);
      this.extensions.push({ node, extension });
    }
    this.instances.set(node, { inner, copies });
    for (const [key, value] of Object.entries(node.property)) {
      const place = inside(node.place, 'property', key);
      const target = this.behind(node, 'settings', key);
      if (target) {
        target.property = { ...target.property, [key]: value };
        target.overrides = { ...target.overrides, [key]: place };
      } else {
        const message = `The subgraph "${node.name}" does not expose the property "${key}". Add it to "exposed_properties" in ${inner.body.place.file}, or remove it here.`;
        this.report('subgraph-property-not-exposed', place, message, {
          atKey: true,
          node: node.id,
          fixes: [removeFix(`Remove "${key}"`, place)],
        });
      }
    }
  }

  /** A copy may clash with a real node, which keeps the id that the canvas knows it by. */
  private separateIds(): void {
    const copies = this.extensions.filter((end) => end.node !== end.extension).map((end) => end.extension);
    assignIds(copies);
    for (const copy of copies) while (this.byId.get(copy.id)?.type === 'extension') copy.id += "'";
  }

  /** Finds the extension that a subgraph node's exposed message or property leads to. */
  behind(node: GraphNode, list: 'ports' | 'settings', key: string): ExtensionNode | undefined {
    const instance = this.instances.get(node);
    const original = instance?.inner[list].get(key);
    return original && instance?.copies.get(original.id);
  }

  add(wire: Wire): void {
    this.work++;
    if ('missing' in wire.from || 'missing' in wire.to) {
      const idOf = (end: End | LooseEnd): string => ('missing' in end ? end.missing : (end.extension ?? end.node).id);
      addEdge(this.dangling, idOf(wire.from), idOf(wire.to), wire);
      return;
    }
    const writtenAs = addEdge(this.written, wire.from.node.id, wire.to.node.id, wire).id;
    if (this.flat === this.written) return;
    if (isUnread(wire.from) || isUnread(wire.to)) addEdge(this.dangling, wire.from.node.id, wire.to.node.id, wire);
    const receivers = this.expand(wire.to, 'in', wire, writtenAs);
    for (const from of this.expand(wire.from, 'out', wire, writtenAs)) {
      this.work += receivers.length;
      if (this.work > MAX_FLAT_EDGES) return;
      for (const to of receivers) addEdge(this.flat, from.id, to.id, wire).writtenAs ??= writtenAs;
    }
  }

  private expand({ node, extension }: End, direction: Direction, wire: Wire, edge: string): ExtensionNode[] {
    if (extension) return [extension];
    if (node.type === 'extension') return [node];
    if (node.type === 'selector') {
      this.work += node.matches.length;
      return node.matches.flatMap((id) => {
        const match = this.byId.get(id);
        return match ? this.expand({ node: match }, direction, wire, edge) : [];
      });
    }
    const { kind, name } = wire;
    const target = this.behind(node, 'ports', portKey(kind, direction, name));
    if (target) return [target];
    if (node.body) {
      const message = `The subgraph "${node.name}" does not expose the ${kind} "${name}". Add it to "exposed_messages" in ${node.body.place.file} with the type "${kind}_${direction}", or remove this wire.`;
      this.report('subgraph-message-not-exposed', wire.origin.place, message, { node: node.id, edge });
    }
    return [];
  }

  /** Call this once, after the last wire. */
  finish(): Record<'written' | 'flat' | 'dangling', Edge[]> {
    for (const { inner, copies } of this.instances.values()) {
      for (const edge of inner.edges) {
        const key = { ...edge, from: copies.get(edge.from)?.id ?? edge.from, to: copies.get(edge.to)?.id ?? edge.to };
        const id = edgeId(key);
        const origins = [...edge.origins, ...(this.flat.get(id)?.origins ?? [])];
        this.flat.set(id, { ...key, id, origins, writtenAs: undefined });
      }
    }
    return {
      written: [...this.written.values()],
      flat: [...this.flat.values()],
      dangling: [...this.dangling.values()],
    };
  }
}

function isUnread({ node }: End): boolean {
  return node.type === 'subgraph' && !node.body;
}

function addEdge(edges: Map<string, Edge>, from: string, to: string, { kind, name, origin, conversion }: Wire): Edge {
  const edge: Edge = { id: '', from, to, kind, name, origins: [origin] };
  edge.id = edgeId(edge);
  const known = edges.get(edge.id);
  // The first `dest` decides the conversion, wherever a `source` repeats it.
  const decides = conversion && !known?.origins.some(({ spelling }) => spelling === 'dest');
  if (decides) (known ?? edge).conversion = conversion;
  if (known) known.origins.push(origin);
  else edges.set(edge.id, edge);
  return known ?? edge;
}
