import { type JsonObject, jsonEqual } from '../../../shared/format/json';
import type { Place } from '../../../shared/graph/model';
import type { StandInKind } from '../../../shared/run/events';

/** What a node runs as. */
export interface NodeSpec {
  name: string;
  addon: string;
  property: JsonObject;
  standIn?: StandInKind;
  place?: Place;
}

type Identity = Pick<NodeSpec, 'addon' | 'property'>;

export function sameSpec(a: Identity, b: Identity): boolean {
  return a.addon === b.addon && jsonEqual(a.property, b.property);
}
