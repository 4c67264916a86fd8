import type { Place } from '../../../shared/model/app';
import { type JsonObject, jsonEqual } from '../../../shared/model/json';
import type { StandInKind } from '../../../shared/model/run-events';

/** This is what a node runs as. */
export interface NodeSpec {
  name: string;
  addon: string;
  property: JsonObject;
  standIn?: StandInKind;
  /** Variables that it lacks get dummy values. */
  dummies?: boolean;
  place?: Place;
}

type Identity = Pick<NodeSpec, 'addon' | 'property'>;

export function sameSpec(a: Identity, b: Identity): boolean {
  return a.addon === b.addon && jsonEqual(a.property, b.property);
}
