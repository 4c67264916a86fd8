import type { MessageKind } from '../model/api';
import type { App, EdgeOrigin, Place } from '../model/app';
import { UserError } from '../model/errors';
import { itemsOf, type JsonObject, type JsonText } from '../model/json';
import { inside } from '../model/report';
import { above, type Draft } from './draft';
import { type Endpoint, type Flow, flowKey, flowsIn, objectsIn, removeEndpoints } from './flows';
import { appendAt, removeAt, renameKeys, setAt } from './text/json-text';
import { arrayText, objectText } from './text/style';

/** One message between two endpoints, as they are to be written. */
export interface NewWire {
  from: JsonObject;
  to: JsonObject;
  kind: MessageKind;
  name: string;
  conversion?: JsonText;
}

function isSame({ value }: Endpoint, endpoint: JsonObject): boolean {
  return ['app', 'extension', 'subgraph', 'selector', ...Object.keys(endpoint)].every(
    (key) => value[key] === endpoint[key],
  );
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [string, [Item, ...Item[]]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups];
}

/** TEN never expands a selector that owns a connection, so the other end has to own it. */
function spellingOf({ from }: NewWire): Flow['spelling'] {
  return from.selector ? 'source' : 'dest';
}

function ownerOf(wire: NewWire): JsonObject {
  return spellingOf(wire) === 'dest' ? wire.from : wire.to;
}

function peerText({ from, to, conversion }: NewWire, spelling: Flow['spelling']): JsonText {
  const peer = JSON.stringify(spelling === 'dest' ? to : from);
  return conversion ? setAt(peer, ['msg_conversion'], conversion) : peer;
}

/** The wires have one owner, one name and one spelling. */
function flowText(wires: [NewWire, ...NewWire[]]): JsonText {
  const spelling = spellingOf(wires[0]);
  return objectText({
    name: JSON.stringify(wires[0].name),
    [spelling]: arrayText(wires.map((wire) => peerText(wire, spelling))),
  });
}

/** Makes a copy of a `names` flow that carries only one of its messages. */
function forOneName(draft: Draft, flow: Place, name: string): JsonText {
  const copy = setAt(draft.source(flow) ?? '', ['names'], JSON.stringify(name));
  return renameKeys(copy, [[['names'], 'name']]);
}

/** Takes one message out of a `names` flow, and puts `replacement` right after that flow. */
function splitOff(draft: Draft, flow: Place, name: string, replacement: JsonText): void {
  const names = itemsOf(draft.value(inside(flow, 'names')));
  draft.append(above(flow), [replacement], Number(flow.path.at(-1)));
  const taken = names.flatMap((other, index) => (other === name ? [inside(flow, 'names', index)] : []));
  draft.remove(taken.length === names.length ? [flow] : taken);
}

/** Adds a wire with the least text, in the spelling of a flow that is already there where one can take it. */
export function addWire(draft: Draft, body: Place, wire: NewWire): void {
  const { from, to, kind, name, conversion } = wire;
  if (from.selector && to.selector)
    throw new UserError('TEN cannot connect one selector to another. Connect it to a node.');
  if (conversion && (from.selector || to.selector)) {
    throw new UserError('TEN allows no conversion on a connection with a selector. Connect the nodes directly.');
  }
  const flows = flowsIn(draft.value(body), body).filter((flow) => flow.kind === kind);
  const sending = from.selector ? [] : flows.filter((flow) => flow.spelling === 'dest' && isSame(flow.owner, from));
  const receiving =
    conversion || to.selector ? [] : flows.filter((flow) => flow.spelling === 'source' && isSame(flow.owner, to));

  const carrying = [...sending, ...receiving].filter((flow) => flow.names.includes(name));
  const single = carrying.find((flow) => flow.names.length === 1 && !(conversion && flow.listed));
  if (single) {
    draft.append(inside(single.place, single.spelling), [peerText(wire, single.spelling)]);
    return;
  }

  // A second `dest` flow of this name would be a duplicate, so the first has to give the name up.
  const shared = carrying.find((flow) => flow.spelling === 'dest');
  if (shared) {
    splitOff(
      draft,
      shared.place,
      name,
      appendAt(forOneName(draft, shared.place, name), ['dest'], [peerText(wire, 'dest')]),
    );
    return;
  }

  const hasOnlyThisPeer = ({ peers: [peer, ...others], spelling }: Flow): boolean =>
    !!peer && others.length === 0 && !peer.value.msg_conversion && isSame(peer, spelling === 'dest' ? to : from);
  const list = conversion ? undefined : [...sending, ...receiving].find((flow) => flow.listed && hasOnlyThisPeer(flow));
  if (list) {
    draft.append(inside(list.place, 'names'), [JSON.stringify(name)]);
    return;
  }

  const connection = objectsIn(draft.value(body), 'connections', body).find((other) => isSame(other, ownerOf(wire)));
  if (connection) draft.append(inside(connection.place, flowKey(draft.original, kind)), [flowText([wire])]);
  else draft.append(inside(body, 'connections'), connectionsFor(draft.original, [wire]));
}

/** Writes the connections for wires among nodes that own none yet. Unlike `addWire`, it takes hundreds in no time. */
export function connectionsFor(app: App, wires: NewWire[]): JsonText[] {
  return groupBy(wires, (wire) => JSON.stringify(ownerOf(wire))).map(([owner, owned]) =>
    groupBy(owned, ({ kind }) => flowKey(app, kind)).reduce((connection, [key, ofKind]) => {
      const flows = groupBy(ofKind, (wire) => `${spellingOf(wire)} ${wire.name}`).map(([, same]) => flowText(same));
      return setAt(connection, [key], arrayText(flows));
    }, owner),
  );
}

/** Removes one message of one `dest` or `source` item. The flow's other messages and peers stay. */
export function removeWire(draft: Draft, { place, spelling, nameIndex }: EdgeOrigin): void {
  const flow = above(place, 2);
  const names = itemsOf(draft.value(inside(flow, 'names')));
  if (nameIndex === undefined || names.length === 1) {
    removeEndpoints(draft, [place]);
    return;
  }
  if (itemsOf(draft.value(above(place))).length === 1) {
    draft.remove([inside(flow, 'names', nameIndex)]);
    return;
  }
  const name = String(names[nameIndex]);
  const forTheOthers = setAt(draft.source(flow) ?? '', ['names'], JSON.stringify([name]));
  splitOff(draft, flow, name, removeAt(forTheOthers, [[spelling, ...place.path.slice(-1)]]));
}
