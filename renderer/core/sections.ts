import type { ComponentType } from 'react';
import type { Diagnosis } from '../../shared/diagnosis/causes';
import type { Addon, GraphNode } from '../../shared/model/app';
import type { Problem } from '../../shared/model/problem';

/** A slot is a place that one feature leaves for the sections of others. Each is listed with its sections' props. */
export interface Slots {
  /** This slot lies above the settings of the inspected node. */
  'inspector.node': { node: GraphNode };
  /** This slot lies below the settings of an extension whose addon is installed. */
  'inspector.addon': { addon: Addon };
  'inspector.problems': { problems: Problem[] };
  'timeline.diagnosis': { diagnosis: Diagnosis };
}

export type Section = {
  [Name in keyof Slots]: { slot: Name; order?: number; Content: ComponentType<Slots[Name]> };
}[keyof Slots];
