import type { Direction } from '../../model/api';
import type { GraphNode, Place } from '../../model/app';
import { UserError } from '../../model/errors';
import { joinKey, MANIFEST } from '../../model/file-key';
import type { JsonObject } from '../../model/json';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { objectsIn, removeEndpoints } from '../flows';
import { isAmong, wiresIn } from '../fragment';
import { type EditOf, requireBody, requireFreeNodeName, requireNode } from '../lookup';
import { referencesTo, warnOfCodeRoutes, warnOfSelectors } from '../references';
import { arrayText, layOut, objectText, styleOf } from '../text/style';
import { addWire, connectionsFor, type NewWire } from '../wires';

/** Subgraphs of a root graph get a folder. Those of a subgraph file go beside it, where its other imports still hold. */
const FOLDER = 'graphs';

function startFile(draft: Draft, file: string, like: string, nodes: GraphNode[], inFolder: boolean): Place {
  if (draft.app.snapshot.files[file]?.status === 'read')
    throw new UserError(`${file} exists already. Choose another name.`);
  const style = styleOf(draft.text(like));
  const body = objectText({ nodes: arrayText(nodes.map((node) => draft.source(node.place) ?? '{}')) });
  draft.rewrite(file, () => layOut(layOut(body, style, undefined), style, '') + style.eol);
  for (const [index, node] of nodes.entries()) {
    if (!inFolder || node.type !== 'subgraph' || /^\w+:/.test(node.importUri)) continue;
    const uri = joinKey('..', node.importUri).replace(`../${FOLDER}/`, '');
    draft.set({ file, path: ['nodes', index, 'graph', 'import_uri'] }, JSON.stringify(uri));
  }
  return { file, path: [] };
}

/** Moves nodes into a file of their own. The graph that runs keeps every edge; the nodes' names gain a prefix. */
export function extractSubgraph(draft: Draft, edit: EditOf<'extract-subgraph'>): string {
  const { name } = edit;
  const { generation } = draft.app;
  if (!generation.nestedGraphs)
    throw new UserError("This app's format has no subgraphs. Upgrade it to the current format first.");
  const body = requireBody(draft.app, edit.in);
  const chosen = new Set(edit.nodes.map((id) => requireNode(body, id)));
  const nodes = body.nodes.filter((node) => chosen.has(node));
  if (nodes.length === 0) throw new UserError('Select the nodes to extract first.');
  if (nodes.some(({ type }) => type === 'selector'))
    throw new UserError('TEN does not expand selectors in a subgraph. Leave them out.');
  requireFreeNodeName({ ...body, nodes: body.nodes.filter((node) => !chosen.has(node)) }, name, undefined);
  const clash = nodes.find((node) =>
    body.nodes.some((other) => !chosen.has(other) && other.name === `${name}_${node.name}`),
  );
  if (clash)
    throw new UserError(`"${clash.name}" would run as "${name}_${clash.name}", which is taken. Choose another name.`);
  for (const node of nodes) warnOfCodeRoutes(draft, body, node);

  const wires = wiresIn(draft, body.place);
  const references = referencesTo(draft, body, nodes);
  const isRoot = !edit.in.subgraphs?.length;
  const uri = isRoot ? `${FOLDER}/${name}.json` : `${name}.json`;
  const inner = startFile(
    draft,
    joinKey(isRoot ? MANIFEST : body.place.file, `../${uri}`),
    body.place.file,
    nodes,
    isRoot,
  );

  const exposed = new Map<string, string>();
  /**
   * Says how the outer graph reaches an inner endpoint. TEN takes the first exposed item of a name, so a second node is
   * addressed directly.
   */
  function fromOutside(endpoint: JsonObject, type: string, message: string, wire?: NewWire): JsonObject {
    const { extension, subgraph } = endpoint;
    const item = JSON.stringify({ type, name: message, extension, subgraph });
    if (!exposed.has(`${type} ${message}`)) exposed.set(`${type} ${message}`, item);
    if (exposed.get(`${type} ${message}`) === item) return { subgraph: name };
    if (wire && typeof extension === 'string') return { ...endpoint, extension: `${name}_${extension}` };
    throw new UserError(
      `Two of these nodes pass "${message}" to or from the rest, and a subgraph can expose it only once.`,
    );
  }

  for (const list of ['exposed_messages', 'exposed_properties']) {
    for (const item of objectsIn(draft.value(body.place), list, body.place).filter((other) =>
      isAmong(other, nodes, body),
    )) {
      if (list === 'exposed_messages') fromOutside(item.value, String(item.value.type), String(item.value.name));
      else if (isRoot)
        throw new UserError(
          `This graph exposes the property "${item.value.name}", and TEN cannot do that through a subgraph.`,
        );
      else draft.append(inside(inner, list), [JSON.stringify(item.value)]);
      draft.renameKeys([[inside(item.place, 'extension'), 'subgraph']]);
      draft.set(inside(item.place, 'subgraph'), JSON.stringify(name));
    }
  }

  const internal: NewWire[] = [];
  const crossing: NewWire[] = [];
  for (const wire of wires) {
    const [sends, receives] = wire.ends.map((end) => isAmong(end, nodes, body));
    const reach = (endpoint: JsonObject, direction: Direction): JsonObject =>
      fromOutside(endpoint, `${wire.kind}_${direction}`, wire.name, wire);
    if (sends && receives) internal.push(wire);
    else if (sends) crossing.push({ ...wire, from: reach(wire.from, 'out') });
    else if (receives) crossing.push({ ...wire, to: reach(wire.to, 'in') });
  }
  draft.append(inside(inner, 'connections'), connectionsFor(draft.original, internal));
  draft.append(inside(inner, 'exposed_messages'), [...exposed.values()]);

  for (const { place, key, prefix } of references.filter(({ prefix }) => prefix)) {
    const flattened = String(draft.value(inside(place, key)));
    if (!flattened.startsWith(`${prefix}${name}_`))
      draft.replaceStrings([[inside(place, key), `${prefix}${name}_${flattened.slice(prefix.length)}`]]);
  }
  const wiring = references.filter(({ place, prefix }) => !prefix && !String(place.path.at(-2)).startsWith('exposed_'));
  draft.append(inside(body.place, 'nodes'), [JSON.stringify({ type: 'subgraph', name, graph: { import_uri: uri } })]);
  removeEndpoints(
    draft,
    [...nodes, ...wiring].map(({ place }) => place),
  );
  for (const wire of crossing) addWire(draft, body.place, wire);

  warnOfSelectors(draft, body, requireBody(draft.app, edit.in));
  draft.added.push(name);
  return `Extract ${name}`;
}
