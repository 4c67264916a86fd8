import type { Conversion, Direction, MessageKind } from './api';
import type { EdgeKey, GraphRef } from './app';
import type { JsonPath, JsonText } from './json';
import type { FileKey } from './snapshot';

interface WithConversion {
  conversion?: Conversion;
  /** The text that `conversion` was parsed from, which still tells `1.0` from `1` and holds 64-bit integers. */
  asSent?: JsonText;
}

/** Something a user does to an app, as plain data. `planEdit` turns it into text edits. */
export type Edit =
  | { op: 'add-node'; in: GraphRef; name: string; addon: string; group?: string; app?: string; property?: JsonText }
  | { op: 'remove-nodes'; in: GraphRef; nodes: string[] }
  | { op: 'rename-node'; in: GraphRef; node: string; name: string }
  /** Keeps the name and the wires. Without `property`, only settings that are no vendor's own carry over. */
  | { op: 'replace-node'; in: GraphRef; node: string; addon: string; property?: JsonText }
  /** An empty `path` means the whole `property`. Without `value`, the key is removed. */
  | { op: 'set-property'; in: GraphRef; node: string; path: JsonPath; value?: JsonText }
  /** Refuses a message that does not fit, unless `force` is set. */
  | ({ op: 'connect'; in: GraphRef; edge: EdgeKey; force?: boolean } & WithConversion)
  | { op: 'disconnect'; in: GraphRef; edge: EdgeKey }
  | ({ op: 'set-conversion'; in: GraphRef; edge: EdgeKey } & WithConversion)
  | { op: 'expose'; in: GraphRef; node: string; kind: MessageKind; direction: Direction; name: string }
  /** `fragment` is TEN JSON with `nodes` and `connections`. Names that are taken get a suffix. */
  | { op: 'paste'; in: GraphRef; fragment: JsonText }
  | { op: 'extract-subgraph'; in: GraphRef; nodes: string[]; name: string }
  | { op: 'create-graph'; name: string; body?: JsonText }
  | { op: 'duplicate-graph'; graph: string; name: string }
  | { op: 'rename-graph'; graph: string; name: string }
  | { op: 'delete-graph'; graph: string }
  | { op: 'set-auto-start'; graph: string; autoStart: boolean }
  | { op: 'add-dependency'; addon: string }
  | { op: 'upgrade' }
  /** Removes comments and trailing commas. */
  | { op: 'strict-json'; file: FileKey }
  /** Sets or removes any value, for what no other edit covers. */
  | { op: 'set-json'; file: FileKey; path: JsonPath; value?: JsonText }
  /** One undo step. Each edit sees the outcome of those before it. */
  | { op: 'batch'; label: string; edits: Edit[] };

export interface TextEdit {
  offset: number;
  length: number;
  text: string;
}

/** Offsets refer to the text before any of the edits, which do not overlap. A missing file counts as empty. */
export interface FileChange {
  file: FileKey;
  edits: TextEdit[];
}

export interface EditPlan {
  /** The label names the undo step. */
  label: string;
  changes: FileChange[];
  /** This is what the user should agree to first, such as renaming a node that code addresses by name. */
  warnings: string[];
  /** The edit adds the nodes with these ids. */
  added?: string[];
}
