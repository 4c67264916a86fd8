import type { App, GraphBody, GraphNode, Place } from '../../model/app';
import { UserError } from '../../model/errors';
import { asObject, asString, type JsonObject, type JsonText } from '../../model/json';
import { inside } from '../../model/report';
import { Draft } from '../draft';
import { type Endpoint, endpointFor, objectsIn } from '../flows';
import { wiresIn } from '../fragment';
import { type EditOf, freeName, innerNames, requireBody } from '../lookup';
import { appForNewNode, groupForNewNode } from '../node-text';
import { exactNameFilters } from '../references';
import { connectionsFor, type NewWire } from '../wires';
import { followAddon } from './add-dependency';

/** Takes a body, a whole graph entry, or a single node, since people copy each of these out of a file. */
function readFragment(app: App, text: JsonText): { source: Draft; place: Place; nodes: Endpoint[] } {
  // A draft of its own lets the text be read and edited like any file.
  const root = { file: 'the pasted text', path: [] };
  const files = { [root.file]: { status: 'read', text, encoding: 'utf-8' } } as const;
  const source = new Draft({ ...app, snapshot: { ...app.snapshot, files } });
  const value = asObject(source.value(root));
  const place = value?.nodes === undefined ? inside(root, 'graph') : root;
  const listed =
    value?.type === 'extension' ? [{ place: root, value }] : objectsIn(source.value(place), 'nodes', place);
  const nodes = listed.filter(
    ({ value }) => typeof value.name === 'string' && /^(extension|subgraph|selector)$/.test(String(value.type)),
  );
  if (nodes.length === 0)
    throw new UserError('There is nothing to paste. Copy nodes, or TEN JSON with a "nodes" list.');
  return { source, place, nodes };
}

/** Gives a pasted extension the `app` and the group that the graph it joins calls for. */
function respellEndpoint(draft: Draft, body: GraphBody, source: Draft, { place, value }: Endpoint): void {
  const apps = body.nodes.flatMap((node) => (node.type === 'extension' ? [node.app] : []));
  const own = asString(value.app);
  const app = appForNewNode(draft, body, apps.length === 0 || apps.includes(own) ? own : undefined);
  const group = groupForNewNode(draft, body, asString(value.extension_group), app);
  for (const [key, wanted] of Object.entries({ app, extension_group: group })) {
    if (wanted === value[key]) continue;
    if (wanted === undefined) source.remove([inside(place, key)]);
    else source.set(inside(place, key), JSON.stringify(wanted), 'addon');
  }
}

export function paste(draft: Draft, edit: Omit<EditOf<'paste'>, 'op'>): string {
  const body = requireBody(draft.app, edit.in);
  const { source, place, nodes } = readFragment(draft.app, edit.fragment);
  const { rootKey } = draft.app.generation;
  if (rootKey !== 'ten' && nodes.some(({ value }) => value.type !== 'extension')) {
    throw new UserError("This app's format has no subgraphs or selectors. Upgrade it to the current format first.");
  }
  const wires = wiresIn(source, place);

  const taken = new Set(
    body.nodes.flatMap((node) => [node.name, ...innerNames(node).map((name) => `${node.name}_${name}`)]),
  );
  const selectors = nodes.filter(({ value }) => value.type === 'selector');
  const renames = nodes.flatMap((node) => {
    const name = freeName(String(node.value.name), taken);
    taken.add(name);
    if (node.value.type === 'extension') respellEndpoint(draft, body, source, node);
    const filters = selectors.flatMap(({ place }) =>
      exactNameFilters(source, inside(place, 'filter'), String(node.value.name)),
    );
    return [inside(node.place, 'name'), ...filters].map((at): [Place, string] => [at, name]);
  });
  source.replaceStrings(renames);
  draft.append(
    inside(body.place, 'nodes'),
    nodes.map((node) => source.source(node.place) ?? '{}'),
  );

  const { app } = draft;
  const pasted = requireBody(app, edit.in).nodes.slice(-nodes.length);
  function translate(endpoint: JsonObject): JsonObject | undefined {
    const isNamed = ({ value }: Endpoint): boolean => endpoint[String(value.type)] === value.name;
    const direct = nodes.find((node) => isNamed(node) && node.value.app === endpoint.app) ?? nodes.find(isNamed);
    if (direct) return endpointFor(draft, pasted[nodes.indexOf(direct)] as GraphNode);
    const inner = String(endpoint.extension);
    const holder = nodes.findIndex(({ value }) => value.type === 'subgraph' && inner.startsWith(`${value.name}_`));
    if (holder < 0) return undefined;
    return { ...endpoint, extension: pasted[holder]?.name + inner.slice(String(nodes[holder]?.value.name).length) };
  }
  const translated: NewWire[] = [];
  for (const wire of wires) {
    const [from, to] = [translate(wire.from), translate(wire.to)];
    const conversion = wire.conversion?.replace(/("path"\s*:\s*")(?:_?ten|_?nyra|rte)\.name"/g, `$1${rootKey}.name"`);
    if (from && to) translated.push({ ...wire, from, to, conversion });
    else
      draft.warn(`The ${wire.kind} "${wire.name}" is left out, because one of its ends is not among the pasted nodes.`);
  }
  draft.append(inside(body.place, 'connections'), connectionsFor(app, translated));
  for (const addon of new Set(pasted.flatMap((node) => (node.type === 'extension' ? [node.addon] : []))))
    followAddon(draft, addon);
  draft.added.push(...pasted.map(({ id }) => id));
  return pasted.length === 1 ? `Paste ${pasted[0]?.name}` : `Paste ${pasted.length} nodes`;
}
