import type { App, GraphBody, GraphRef } from '../../../shared/model/app';

export interface BodyInApp {
  ref: GraphRef;
  body: GraphBody;
}

/** Lists each graph's body and then those of its subgraphs. A subgraph that is imported twice is listed twice. */
export function bodiesWithRefs(app: App): BodyInApp[] {
  const within = (ref: GraphRef, body: GraphBody): BodyInApp[] => [
    { ref, body },
    ...body.nodes.flatMap((node) =>
      node.type === 'subgraph' && node.body
        ? within({ graph: ref.graph, subgraphs: [...(ref.subgraphs ?? []), node.id] }, node.body)
        : [],
    ),
  ];
  return app.graphs.flatMap(({ name, body }) => within({ graph: name }, body));
}

export function refLabel({ graph, subgraphs = [] }: GraphRef): string {
  return [graph, ...subgraphs].join(' › ');
}
