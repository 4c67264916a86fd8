import type { Edit } from './edit';
import type { FileKey } from './snapshot';

export type Severity = 'error' | 'warning' | 'info';

export interface Problem {
  severity: Severity;
  rule: string;
  /** This is what is wrong and how to fix it. */
  message: string;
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
