import type { Conversion, MessageKind } from '../model/api';
import type { EdgeOrigin, ExtensionNode, GraphNode, Place } from '../model/app';
import { asString, isJsonObject, type Json, type JsonObject } from '../model/json';
import { createSuggester } from '../model/near-match';
import { inside, type Report, removeFix, setFix } from '../model/report';

/** An end is what a connection's owner, or a `dest` or `source` item, refers to. */
export interface End {
  /** The node of this body. For `s_x`, the inner node of a subgraph, it is `s`. */
  node: GraphNode;
  /** The extension in the flattened graph, when the endpoint names one. */
  extension?: ExtensionNode;
}

/** An endpoint that names an extension which the graph lacks. */
export interface LooseEnd {
  missing: string;
}

/** One message between two endpoints, exactly as one `dest` or `source` item spells it. */
export interface Wire {
  from: End | LooseEnd;
  to: End | LooseEnd;
  kind: MessageKind;
  name: string;
  origin: EdgeOrigin;
  conversion?: Conversion;
}

/** `alone` is the only item of its list, which cannot be left empty. */
interface Position {
  as: 'owner' | 'dest' | 'source';
  alone?: boolean;
}

/** Reports an endpoint that refers to nothing, and gives no `End` for it. */
export type ResolveEnd = (item: Json, place: Place, position: Position) => End | LooseEnd | undefined;

/** `extensions` are the body's flattened ones. With `byGroup`, the group is part of an extension's address. */
export function createResolver(
  nodes: GraphNode[],
  extensions: Required<End>[],
  byGroup: boolean,
  report: Report,
): ResolveEnd {
  const address = (name: string, app = '', group = ''): string => `${app}\n${byGroup ? group : ''}\n${name}`;
  const byName = new Map<string, Required<End>>();
  const namesakes = new Map<string, Required<End>>();
  for (const end of extensions) {
    const { name, app, group } = end.extension;
    if (!byName.has(name)) byName.set(name, end);
    else if (!namesakes.has(address(name, app, group))) namesakes.set(address(name, app, group), end);
  }
  const named = { subgraph: new Map<string, End>(), selector: new Map<string, End>() };
  for (const node of nodes) {
    if (node.type !== 'extension' && !named[node.type].has(node.name)) named[node.type].set(node.name, { node });
  }
  const unreadSubgraphs = nodes.filter((node) => node.type === 'subgraph' && !node.body);
  const suggest = {
    extension: createSuggester(() => byName.keys()),
    subgraph: createSuggester(() => named.subgraph.keys()),
    selector: createSuggester(() => named.selector.keys()),
  };

  function reportUnknown(key: keyof typeof suggest, name: string, place: Place, position: Position): void {
    const near = suggest[key](name);
    const fixes = near ? [setFix(`Change to "${near}"`, inside(place, key), near)] : [];
    const wire = position.alone ? { file: place.file, path: place.path.slice(0, -2) } : place;
    fixes.push(removeFix(position.as === 'owner' ? 'Remove the connection' : 'Remove the wire', wire));
    const advice = near ? `Did you mean "${near}"?` : 'Add the node, correct the name, or remove this wire.';
    const rule = key === 'extension' ? 'endpoint-unknown' : (`${key}-unknown` as const);
    report(rule, inside(place, key), `The graph has no ${key} named "${name}". ${advice}`, { fixes });
  }

  function resolveExtension(name: string, item: JsonObject, place: Place, position: Position): End | LooseEnd {
    const first = byName.get(name);
    if (!first) {
      reportMissingExtension(name, place, position);
      return { missing: name };
    }
    const app = asString(item.app);
    const group = asString(item.extension_group);
    const inGroup = ({ extension }: Required<End>): boolean => !byGroup || !group || extension.group === group;
    if (first.extension.app === app && inGroup(first)) return first;
    const namesake = namesakes.get(address(name, app, group));
    if (namesake) return namesake;
    // The wire is still drawn, to the only node that it can mean.
    const { extension } = first;
    const [key, actual] = extension.app === app ? ['extension_group', extension.group] : ['app', extension.app];
    const coveredByAppRules = key === 'app' && position.as !== 'source' && !(app && actual) && first.node === extension;
    if (!coveredByAppRules) {
      const at = inside(place, key);
      const message = `"${name}" has ${actual ? `the ${key} "${actual}"` : `no ${key}`}, so this endpoint does not reach it. Make the two agree.`;
      const fix = actual ? setFix(`Set "${key}" to "${actual}"`, at, actual) : removeFix(`Remove "${key}"`, at);
      report('endpoint-unknown', at, message, { node: first.node.id, fixes: [fix] });
    }
    return first;
  }

  function reportMissingExtension(name: string, place: Place, position: Position): void {
    const at = inside(place, 'extension');
    const [subgraph, inner] = name.split(':');
    if (name === 'ten:graph_proxy' || unreadSubgraphs.some((node) => name.startsWith(`${node.name}_`))) return;
    if (inner === undefined || subgraph === undefined || subgraph === 'ten') {
      reportUnknown('extension', name, place, position);
    } else if (named.subgraph.has(subgraph)) {
      const flat = name.replaceAll(':', '_');
      const message = `TEN no longer reads the spelling "${name}". Write "${flat}".`;
      report('endpoint-unknown', at, message, { fixes: [setFix(`Change to "${flat}"`, at, flat)] });
    } else {
      report(
        'subgraph-unknown',
        at,
        `The graph has no subgraph named "${subgraph}". Add the node, or correct the name.`,
      );
    }
  }

  return (item, place, position) => {
    if (isJsonObject(item)) {
      if (typeof item.extension === 'string') return resolveExtension(item.extension, item, place, position);
      for (const key of ['subgraph', 'selector'] as const) {
        const name = item[key];
        if (typeof name !== 'string') continue;
        const end = named[key].get(name);
        if (!end) reportUnknown(key, name, place, position);
        else if (key === 'selector' && position.as === 'owner') {
          const message = `TEN never expands a selector that owns a connection, and refuses to start the graph. Write these flows on the node at their other end, with "${name}" as their "source" or "dest".`;
          report('endpoint-unknown', inside(place, key), message, { node: end.node.id });
        }
        return end;
      }
    }
    const message = 'This endpoint names no node. Make it an object with an "extension", a "subgraph" or a "selector".';
    report(isJsonObject(item) ? 'endpoint-unknown' : 'shape', place, message);
    return undefined;
  };
}
