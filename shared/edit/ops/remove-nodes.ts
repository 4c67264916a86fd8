import type { Draft } from '../draft';
import { removeEndpoints } from '../flows';
import { type EditOf, requireBody, requireNode } from '../lookup';
import { referencesTo, warnOfUnmerging } from '../references';

export function removeNodes(draft: Draft, edit: EditOf<'remove-nodes'>): string {
  const body = requireBody(draft.app, edit.in);
  const nodes = edit.nodes.map((id) => requireNode(body, id));
  for (const { name, node } of edit.in.subgraphs?.length ? [...body.exposedMessages, ...body.exposedProperties] : []) {
    if (edit.nodes.includes(node))
      draft.warn(`This subgraph exposes "${name}" through "${node}". Graphs that use it will break.`);
  }
  removeEndpoints(
    draft,
    [...nodes, ...referencesTo(draft, body, nodes)].map(({ place }) => place),
  );
  warnOfUnmerging(draft, edit.in, body);
  return nodes.length === 1 ? `Delete ${nodes[0]?.name}` : `Delete ${nodes.length} nodes`;
}
