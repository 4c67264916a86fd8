import { assignIds } from '../graph/node-ids';
import { roleByName } from '../graph/roles';
import { compileFilter } from '../graph/selector';
import type { Addon, GraphNode, Place } from '../model/app';
import { asObject, asString, isJsonObject, type Json, type JsonObject } from '../model/json';
import { inside, type Report } from '../model/report';

export interface NodeContext {
  report: Report;
  addons: ReadonlyMap<string, Addon>;
  /** Groups were once nodes of their own. They run no code, so the model leaves them out. */
  allowsGroupNodes: boolean;
}

/** Gives the items of a list that a graph may leave out. */
export function listAt(holder: JsonObject, key: string, place: Place, report: Report): readonly Json[] {
  const list = holder[key];
  if (Array.isArray(list)) return list;
  if (list !== undefined && list !== null) {
    report('shape', inside(place, key), `"${key}" must be an array. Put its items in square brackets.`);
  }
  return [];
}

export function readNodes(context: NodeContext, body: JsonObject, place: Place): GraphNode[] {
  const nodes: GraphNode[] = [];
  listAt(body, 'nodes', place, context.report).forEach((item, index) => {
    const node = readNode(context, item, inside(place, 'nodes', index));
    if (node) nodes.push(node);
  });
  assignIds(nodes);
  for (const node of nodes) {
    if (node.type !== 'selector') continue;
    const matches = compileFilter(node.filter);
    node.matches = nodes.filter((other) => other.type !== 'selector' && matches(other)).map(({ id }) => id);
  }
  return nodes;
}

function readNode({ report, addons, allowsGroupNodes }: NodeContext, item: Json, place: Place): GraphNode | undefined {
  if (!isJsonObject(item) || typeof item.name !== 'string') {
    report('shape', place, 'A node must be an object with a "name". Give this one a name, or remove it.');
    return undefined;
  }
  const { name, type } = item;
  const needs = (what: string): void => report('shape', place, `The node "${name}" has no ${what}. Add one.`);
  const property = asObject(item.property) ?? {};
  if (property !== (item.property ?? property))
    report(
      'shape',
      inside(place, 'property'),
      `The "property" of "${name}" must be an object. Put its settings in braces.`,
    );
  if (type === 'subgraph') {
    const importUri = asString(asObject(item.graph)?.import_uri ?? item.import_uri ?? item.source_uri);
    if (importUri === undefined) needs('"graph" with an "import_uri"');
    return { type, id: name, name, place, importUri: importUri ?? '', property };
  }
  if (type === 'selector') {
    if (!isJsonObject(item.filter)) needs('"filter"');
    return { type, id: name, name, place, filter: asObject(item.filter) ?? {}, matches: [] };
  }
  if (type === 'extension_group' && allowsGroupNodes) return undefined;
  const addon = asString(item.addon);
  if (type !== 'extension') {
    const message = `The node "${name}" has no known type. Set "type" to "extension", "subgraph" or "selector".`;
    report('shape', inside(place, 'type'), message);
    if (addon === undefined || type === 'extension_group') return undefined;
  } else if (addon === undefined) needs('"addon"');
  return {
    type: 'extension',
    id: name,
    name,
    place,
    addon: addon ?? '',
    app: asString(item.app),
    group: asString(item.extension_group),
    property,
    role: addons.get(addon ?? '')?.role ?? roleByName(addon ?? '') ?? 'other',
  };
}
