import { checkStructure } from '../check/structure';
import { addressesIn } from '../format/code-facts';
import type { App, GraphBody, GraphNode, GraphRef, Place } from '../model/app';
import { asObject, itemsOf, type JsonObject } from '../model/json';
import { inside } from '../model/report';
import type { Draft } from './draft';
import { endpointsIn, flowsIn, refersTo } from './flows';
import { innerNames, requireBody } from './lookup';

/** An endpoint that names a node, or names a flattened node whose name is made from that node's. */
export interface Reference {
  place: Place;
  key: string;
  /** What the endpoint holds is `prefix + node.name + suffix`. */
  prefix: string;
  suffix: string;
}

export function allBodies(app: App): GraphBody[] {
  const bodies = new Set(app.graphs.map((graph) => graph.body));
  for (const body of bodies) {
    for (const node of body.nodes) if (node.type === 'subgraph' && node.body) bodies.add(node.body);
  }
  return [...bodies];
}

/** Lists the prefixes that flattening `outer` gives to the nodes of `body`: none if it does not hold that body. */
function prefixesIn(outer: GraphBody, body: GraphBody): string[] {
  if (outer.place.file === body.place.file && String(outer.place.path) === String(body.place.path)) return [''];
  return outer.nodes.flatMap((node) =>
    node.type === 'subgraph' && node.body ? prefixesIn(node.body, body).map((prefix) => `${node.name}_${prefix}`) : [],
  );
}

function suffixesOf(node: GraphNode): string[] {
  return node.type === 'extension' ? [''] : innerNames(node).map((name) => `_${name}`);
}

/** Finds every endpoint in the app that stands for one of these nodes, those in graphs that import `body` included. */
export function referencesTo(draft: Draft, body: GraphBody, nodes: GraphNode[]): Reference[] {
  const references: Reference[] = [];
  for (const outer of allBodies(draft.app)) {
    const prefixes = prefixesIn(outer, body);
    if (prefixes.length === 0) continue;
    const own = new Set(outer.nodes.filter((node) => node.type === 'extension').map((node) => node.name));
    const flattened = new Map(
      nodes.flatMap((node) =>
        prefixes.flatMap((prefix) =>
          suffixesOf(node).map((suffix) => [prefix + node.name + suffix, { prefix, suffix }] as const),
        ),
      ),
    );
    const names = new Set<unknown>([...nodes.map(({ name }) => name), ...flattened.keys()]);
    const namesOne = ({ extension, subgraph, selector }: JsonObject): boolean =>
      names.has(extension) || names.has(subgraph) || names.has(selector);
    for (const endpoint of endpointsIn(draft.value(outer.place), outer.place, namesOne)) {
      const { place, value } = endpoint;
      const direct = prefixes.includes('') && nodes.find((node) => refersTo(endpoint, node, body));
      const indirect = !own.has(String(value.extension)) && flattened.get(String(value.extension));
      if (direct) references.push({ place, key: direct.type, prefix: '', suffix: '' });
      else if (indirect) references.push({ place, key: 'extension', ...indirect });
    }
  }
  return references;
}

/** Finds the values in a selector's filter that ask for exactly this name. */
export function exactNameFilters(draft: Draft, filter: Place, name: string): Place[] {
  const value = asObject(draft.value(filter)) ?? {};
  if (value.field === 'name' && value.operator === 'exact' && value.value === name) return [inside(filter, 'value')];
  return ['and', 'or'].flatMap((key) =>
    itemsOf(value[key]).flatMap((_, index) => exactNameFilters(draft, inside(filter, key, index), name)),
  );
}

/** Code addresses the running graph, so it is the flattened names that count. */
export function warnOfCodeRoutes(draft: Draft, body: GraphBody, node: GraphNode): void {
  const { app } = draft;
  for (const graph of app.graphs) {
    const names = prefixesIn(graph.body, body).flatMap((prefix) =>
      suffixesOf(node).map((suffix) => prefix + node.name + suffix),
    );
    for (const sender of names.length > 0 ? graph.flat.nodes : []) {
      const route = addressesIn(app.addons.get(sender.addon)?.code).find(({ to }) => names.includes(to));
      if (!route) continue;
      draft.warn(
        `"${sender.name}" addresses "${route.to}" by name in its code (${route.file}:${route.line}). Its messages will not arrive until the code is changed too.`,
      );
    }
  }
}

/** A selector's wires follow its matches, so a changed match rewires the graph without touching a connection. */
export function warnOfSelectors(draft: Draft, before: GraphBody, after: GraphBody): void {
  for (const selector of before.nodes) {
    const now = after.nodes.find(({ id }) => id === selector.id);
    if (selector.type !== 'selector' || now?.type !== 'selector' || now.matches.length === selector.matches.length)
      continue;
    draft.warn(
      `The selector "${selector.name}" will match ${now.matches.join(', ') || 'no node'}, and its connections change with it.`,
    );
  }
}

/** TEN merges repeated connections and flows only in a graph that has a `source`. */
export function warnOfUnmerging(draft: Draft, ref: GraphRef, before: GraphBody): void {
  const hadSource = before.edges.some(({ origins }) => origins.some(({ spelling }) => spelling === 'source'));
  if (!hadSource || flowsIn(draft.value(before.place), before.place).some(({ spelling }) => spelling === 'source'))
    return;
  checkStructure(draft.app, requireBody(draft.app, ref), true, (rule, _place, message) => {
    if (rule === 'connection-duplicate' || rule === 'flow-duplicate')
      draft.warn(`This removes the graph's last "source" flow, without which TEN no longer merges repeats. ${message}`);
  });
}
