import type { End, LooseEnd, ResolveEnd, Wire } from '../graph/endpoints';
import type { MessageKind } from '../model/api';
import type { EdgeOrigin, Place } from '../model/app';
import { isJsonObject, type Json, type JsonObject } from '../model/json';
import { numberSpelling } from '../model/json-text/spelling';
import { inside, type Report } from '../model/report';
import type { AppSnapshot } from '../model/snapshot';
import { readConversion } from './conversion';
import { FLOW_KEYS } from './generation';
import { listAt } from './read-nodes';

const SPELLINGS = ['dest', 'source'] as const;

/** Calls `onWire` in the file's order. */
export function readWires(
  body: JsonObject,
  place: Place,
  resolve: ResolveEnd,
  report: Report,
  snapshot: AppSnapshot,
  onWire: (wire: Wire) => void,
): void {
  for (const [index, connection] of listAt(body, 'connections', place, report).entries()) {
    const connectionPlace = inside(place, 'connections', index);
    const owner = resolve(connection, connectionPlace, { as: 'owner' });
    if (!isJsonObject(connection)) continue;
    for (const key in connection) {
      const kind = FLOW_KEYS.get(key);
      if (!kind) continue;
      for (const [position, flow] of listAt(connection, key, connectionPlace, report).entries()) {
        readFlow(flow, inside(connectionPlace, key, position), kind, owner);
      }
    }
  }

  function readFlow(flow: Json, flowPlace: Place, kind: MessageKind, owner: End | LooseEnd | undefined): void {
    if (!isJsonObject(flow)) {
      report('shape', flowPlace, 'A flow must be an object with a "name" and a "dest". Rewrite or remove this one.');
      return;
    }
    const names = namesOf(flow, flowPlace, report);
    for (const spelling of SPELLINGS) {
      if (flow[spelling] === undefined) continue;
      const items = listAt(flow, spelling, flowPlace, report);
      for (const [index, item] of items.entries()) {
        const itemPlace = inside(flowPlace, spelling, index);
        const other = resolve(item, itemPlace, { as: spelling, alone: items.length === 1 });
        if (!owner || !other) continue;
        const sends = spelling === 'dest';
        const conversion =
          sends && isJsonObject(item)
            ? readConversion(item.msg_conversion, (path) =>
                numberSpelling(snapshot, inside(itemPlace, 'msg_conversion', ...path)),
              )
            : undefined;
        for (const [name, nameIndex] of names) {
          const origin: EdgeOrigin = { place: itemPlace, spelling };
          if (nameIndex !== undefined) origin.nameIndex = nameIndex;
          onWire({ from: sends ? owner : other, to: sends ? other : owner, kind, name, origin, conversion });
        }
      }
    }
  }
}

function namesOf({ name, names }: JsonObject, place: Place, report: Report): [string, number?][] {
  const found: [string, number?][] = typeof name === 'string' ? [[name]] : [];
  if (Array.isArray(names)) {
    for (const [index, item] of names.entries()) {
      if (typeof item === 'string') found.push([item, index]);
      else report('shape', inside(place, 'names', index), 'A message name must be a string. Put it in quotes.');
    }
  }
  if (name !== undefined && names !== undefined) {
    report('flow-name', inside(place, 'names'), 'A flow has both "name" and "names". Keep one of them.', {
      atKey: true,
    });
  } else if (found.length === 0) {
    report('flow-name', place, 'A flow names no message. Give it a "name", or a "names" list with at least one.');
  }
  return found;
}
