import type { Edit } from './edit';
import type { FileKey } from './snapshot';

export type Severity = 'error' | 'warning' | 'info';

export interface Problem {
  severity: Severity;
  rule: string;
  /** This is what is wrong and how to fix it. */
  message: string;
  /** Where problems with different messages have one cause, this says it for them all. */
  cause?: string;
  /** The app is not at fault, but this machine lacks something, such as a key or a package. */
  setup?: boolean;
  /** Setting this variable mends it. */
  variable?: string;
  /** Giving this node another addon is the likely remedy, and leaves the node `spare` with no work. */
  replace?: { node: string; addon: string; spare: string };
  file: FileKey;
  /** The line and the column are counted from 1. */
  line: number;
  column: number;
  /** The offending text, as offsets into the file. */
  span?: { offset: number; length: number };
  graph?: string;
  /** Id of the node or edge to mark on the canvas. */
  node?: string;
  edge?: string;
  fixes?: { label: string; edit: Edit }[];
}
