import { type Flattened, type Flattener, portKey } from '../graph/flatten';
import type { ExtensionNode, GraphBody, GraphNode } from '../model/app';
import { asString, isJsonObject, type JsonObject } from '../model/json';
import { inside, type Report, removeFix } from '../model/report';
import { MESSAGE_LISTS } from './read-api';
import { listAt } from './read-nodes';

/** Fills a body's exposed lists, and finds the extension behind each item. The first item of a name wins. */
export function readExposed(
  value: JsonObject,
  body: GraphBody,
  flattener: Flattener,
  isRoot: boolean,
  report: Report,
): Pick<Flattened, 'ports' | 'settings'> {
  const exposed = { ports: new Map<string, ExtensionNode>(), settings: new Map<string, ExtensionNode>() };
  if (value.exposed_messages === undefined && value.exposed_properties === undefined) return exposed;
  const extensions = new Map(flattener.extensions.map((end) => [end.extension.name, end] as const).reverse());
  const subgraphs = new Map(body.nodes.filter((node) => node.type === 'subgraph').map((node) => [node.name, node]));

  function link(item: JsonObject, list: keyof typeof exposed, key: string): GraphNode | undefined {
    const direct = extensions.get(asString(item.extension) ?? '');
    const subgraph = subgraphs.get(asString(item.subgraph) ?? '');
    const extension = direct?.extension ?? (subgraph && flattener.behind(subgraph, list, key));
    if (extension && !exposed[list].has(key)) exposed[list].set(key, extension);
    return direct?.node ?? subgraph;
  }
  const targetOf = (item: JsonObject): string => asString(item.extension ?? item.subgraph) ?? '';

  for (const [index, item] of listAt(value, 'exposed_messages', body.place, report).entries()) {
    const place = inside(body.place, 'exposed_messages', index);
    const port = isJsonObject(item) && MESSAGE_LISTS.get(asString(item.type) ?? '');
    if (!port || typeof item.name !== 'string') {
      report('shape', place, 'An exposed message needs a "name" and a "type" such as "cmd_in". Add what is missing.');
      continue;
    }
    const node = link(item, 'ports', portKey(port.kind, port.direction, item.name));
    if (node) body.exposedMessages.push({ ...port, name: item.name, node: node.id, place });
    else {
      const message = `The exposed message "${item.name}" leads to "${targetOf(item)}", which is not a node of this graph. Correct the name, or remove the item.`;
      report('exposed-message-target', place, message, { fixes: [removeFix('Remove the item', place)] });
    }
  }

  for (const [index, item] of listAt(value, 'exposed_properties', body.place, report).entries()) {
    const place = inside(body.place, 'exposed_properties', index);
    if (!isJsonObject(item) || typeof item.name !== 'string') {
      report('shape', place, 'An exposed property needs a "name". Add one.');
      continue;
    }
    const node = link(item, 'settings', item.name);
    if (node) body.exposedProperties.push({ name: item.name, node: node.id, place });
    if (node && !(isRoot && item.extension === undefined)) continue;
    const message = node
      ? `A root graph cannot expose the property "${item.name}" of a subgraph. Remove the item, and set the property on "${node.name}".`
      : `The exposed property "${item.name}" leads to "${targetOf(item)}", which is not a node of this graph. Correct the name, or remove the item.`;
    report('exposed-property-target', place, message, {
      severity: isRoot ? 'error' : 'warning',
      fixes: [removeFix('Remove the item', place)],
    });
  }
  return exposed;
}
