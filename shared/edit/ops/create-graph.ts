import { graphsPlace } from '../../format/generation';
import { UserError } from '../../model/errors';
import { isJsonObject, itemsOf } from '../../model/json';
import { parseDocument } from '../../model/json-text/document';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireFreeGraphName, requireGraph } from '../lookup';
import { followAddon } from './add-dependency';
import { paste } from './paste';

export function createGraph(draft: Draft, { name, body = '{}' }: EditOf<'create-graph'>): string {
  const { snapshot, generation, graphs } = draft.app;
  requireFreeGraphName(draft.app, name);
  const { value } = parseDocument(body);
  if (!isJsonObject(value)) throw new UserError('A graph must be a JSON object with "nodes" and "connections".');

  const empty = { nodes: [], connections: [] };
  const entry = { name, auto_start: graphs.length === 0, ...(generation.nestedGraphs ? { graph: empty } : empty) };
  draft.append(graphsPlace(snapshot, generation.rootKey), [JSON.stringify(entry)]);
  if (generation.nestedGraphs && Object.keys(value).length > 0) {
    draft.set(inside(requireGraph(draft.app, name).place, 'graph'), body);
    for (const node of requireGraph(draft.app, name).flat.nodes) followAddon(draft, node.addon);
  } else if (itemsOf(value.nodes).length > 0) {
    // Pasting puts the nodes and wires into this generation's spelling.
    paste(draft, { in: { graph: name }, fragment: body });
  }
  return `Create ${name}`;
}
