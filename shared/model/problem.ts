import type { Edit } from './edit';
import type { FileKey } from './snapshot';

export type Severity = 'error' | 'warning' | 'info';

export interface Problem {
  severity: Severity;
  rule: string;
  /** What is wrong and how to fix it. */
  message: string;
  file: FileKey;
  /** Counted from 1, as is `column`. */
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
