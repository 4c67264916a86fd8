import { edgeId, type GraphBody } from '../model/app';
import type { Recording } from './reader';

/** Turns a recording's graph into a body for the canvas. It is written in no file, so its places lead nowhere. */
export function recordedBody({ graph, header }: Recording): GraphBody {
  const place = { file: '', path: [] };
  const written = new Map(header.settings.map((settings) => [settings.node, settings]));
  const inferred = new Set(header.inferred.map(edgeId));
  const nodes = new Map(graph.nodes.map((node) => [node.name, node]));
  const edges = new Map(
    graph.edges.filter(({ from, to }) => nodes.has(from) && nodes.has(to)).map((edge) => [edgeId(edge), edge]),
  );
  return {
    place,
    nodes: [...nodes.values()].map(({ name, addon, role }) => ({
      type: 'extension',
      id: name,
      name,
      role,
      place,
      addon: written.get(name)?.addon ?? addon,
      property: written.get(name)?.property ?? {},
    })),
    edges: [...edges].map(([id, edge]) => ({
      ...edge,
      id,
      origins: [],
      inferred: inferred.has(id) ? { ...edge, file: '', line: 0, column: 0 } : undefined,
    })),
    exposedMessages: [],
    exposedProperties: [],
  };
}
