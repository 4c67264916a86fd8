import { z } from 'zod';
import type { FileChange } from '../model/edit';
import type { Problem } from '../model/problem';
import type { AddonExtras, AppSnapshot, FileKey } from '../model/snapshot';
import { returns } from './define';
import { bytes, name, nothing } from './values';

export type Positions = Record<string, { x: number; y: number }>;

export interface DocumentStatus {
  /** The version rises by one with each change to any text. */
  version: number;
  unsaved: FileKey[];
  undoLabel?: string;
  redoLabel?: string;
  /** Files that changed on disk while they had unsaved edits. Saving waits until the user has chosen. */
  conflicts: FileKey[];
  /** This holds a value for each unsaved file, which changes whenever the file does on disk. */
  diskFingerprints?: Record<FileKey, string>;
  /** The unsaved edits were restored after a crash. */
  recovered: boolean;
  /** Says why the unsaved edits would not survive a crash, when their copy could not be written. */
  crashCopyFailure?: string;
  trusted: boolean;
}

export interface OpenApp {
  /** The snapshot holds the unsaved text. */
  snapshot: AppSnapshot;
  status: DocumentStatus;
  /** Positions are listed by the key that the canvas gives each graph body. */
  layouts: Record<string, Positions>;
}

export interface FolderListing {
  path: string;
  parent?: string;
  isApp: boolean;
  folders: { name: string; path: string; isApp: boolean }[];
  /** Only the files that hold graphs are listed. */
  files: { name: string; path: string }[];
}

export interface FoundApp {
  path: string;
  /** No other app in the list has this name. */
  name: string;
  graphs: number;
  /** It is a fixture of a test suite. */
  inTests: boolean;
}

export interface AppList {
  folder: string;
  apps: FoundApp[];
  /** This is false if the folder was too large to search through. */
  complete: boolean;
}

const fileChanges = z.array(
  z.object({
    file: name,
    edits: z.array(z.object({ offset: z.int().min(0), length: z.int().min(0), text: z.string() })),
  }),
);

const positions = z.record(z.string(), z.object({ x: z.number(), y: z.number() }));

export const workspaceCalls = {
  'workspace.current': returns<OpenApp | null>()(nothing),
  /** Does nothing, and so shows that the backend still answers. */
  'workspace.ping': returns()(nothing),
  /**
   * Takes an app, a property file, or any folder. One with several apps below it opens none, and is then `workspace.folder`.
   * Refuses while there are unsaved edits, unless `discard` is set. So do `openCopy`, `create` and `close`.
   */
  'workspace.open': returns()(z.object({ path: z.string().min(1), discard: z.boolean().optional() })),
  /** Opens a property file or a graph that was pasted, or dropped on a browser. */
  'workspace.openCopy': returns()(z.object({ bytes, name: name.optional(), discard: z.boolean().optional() })),
  /** Gives the apps of the folder that was opened, for as long as no app outside it is. */
  'workspace.folder': returns<AppList | null>()(nothing),
  /** Searches that folder again, or else the open app's repository or the folder that holds it. */
  'workspace.neighbours': returns<AppList>()(nothing),
  'workspace.create': returns()(
    z.object({
      path: z.string().min(1),
      template: z.enum(['empty', 'cascade', 'realtime']),
      discard: z.boolean().optional(),
    }),
  ),
  'workspace.openSample': returns()(z.object({ discard: z.boolean().optional() })),
  'workspace.close': returns()(z.object({ discard: z.boolean().optional() })),
  'workspace.recent': returns<{ path: string; name: string; exists: boolean }[]>()(nothing),
  /** Lists a folder for the picker in browser mode. */
  'workspace.listFolder': returns<FolderListing>()(z.object({ path: z.string().optional() })),
  /**
   * A change is refused unless `version` is the present one. `author` comes back in the event, so that a window knows
   * its own changes. Changes in a row with one `mergeKey` are one undo step.
   */
  'workspace.apply': returns()(
    z.object({ version: z.int(), label: z.string(), changes: fileChanges, author: name, mergeKey: name.optional() }),
  ),
  'workspace.undo': returns()(nothing),
  'workspace.redo': returns()(nothing),
  'workspace.save': returns()(nothing),
  /** Drops all unsaved edits, as one step that can be undone. */
  'workspace.revert': returns()(nothing),
  /** Gives the text on disk of each unsaved or conflicting file. */
  'workspace.diskTexts': returns<Record<FileKey, string>>()(nothing),
  /** `seen` is the text on disk that the user was shown. If the file has changed since, the conflict stays and this gives false. */
  'workspace.resolveConflict': returns<boolean>()(
    z.object({ file: name, keep: z.enum(['mine', 'disk']), seen: z.string().optional() }),
  ),
  'workspace.problems': returns<{ version: number; problems: Problem[] }>()(nothing),
  /** With `move`, which says where the moved nodes were, it is an undo step. */
  'workspace.saveLayout': returns()(
    z.object({
      key: name,
      positions,
      move: z.object({ label: z.string(), from: positions, mergeKey: name.optional() }).optional(),
    }),
  ),
  'workspace.trust': returns()(nothing),
  'workspace.allowImport': returns()(z.object({ url: z.url() })),
  'workspace.addonExtras': returns<AddonExtras>()(z.object({ addon: name })),
  /** Writes to the nearest `.env`, or a new one in the app folder. */
  'workspace.setVariable': returns<{ file: FileKey }>()(z.object({ name, value: z.string() })),
  /** Reads the disk again, as after an addon was installed. Unsaved edits stay. */
  'workspace.rescan': returns()(nothing),
};

export interface WorkspaceEvents {
  /** Another app was opened or none is, or more changed than text edits can tell. */
  'workspace.replaced': OpenApp | null;
  /** `changes` is empty when only the status changed. */
  'workspace.changed': { changes: FileChange[]; status: DocumentStatus; author?: string };
  /** Undo or redo has put these nodes of one graph body elsewhere. */
  'workspace.moved': { key: string; positions: Positions };
  'workspace.problems': { version: number; problems: Problem[] };
}
