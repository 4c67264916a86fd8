import type { Emit } from '../../shared/contract/contract';
import type { App } from '../../shared/model/app';
import type { FileChange } from '../../shared/model/edit';
import type { Variables } from '../../shared/model/variables';

/** The other services and the designer API reach the open app through this. */
export interface Workspace {
  /** Gives the app with its unsaved edits. Throws a `UserError` when no app is open. */
  app(): App;
  /** Does what `app` does, but refuses a folder that the user has not trusted. Whatever runs code asks this way. */
  trustedApp(): App;
  isOpen(): boolean;
  open(path: string): Promise<void>;
  /** Applies the changes as one undo step, which every window shows. */
  apply(label: string, changes: FileChange[]): void;
  /** Applies and saves in one step. If the save fails, the changes are not applied. */
  applyAndSave(label: string, changes: FileChange[]): void;
  /** Makes one edit both in the files and in what is shown. Other unsaved edits stay unsaved. */
  saveAlone(label: string, plan: (app: App) => FileChange[]): void;
  save(): Promise<void>;
  rescan(): Promise<void>;
  hasUnsavedEdits(): boolean;
  /** Gives the environment with the nearest `.env` under it. */
  variables(): Promise<Variables>;
  /** Fires when the app or its variables may have changed. */
  onChange(listener: () => void): void;
  /** Fires before another app takes this one's place, or it closes. */
  onLeave(listener: () => Promise<void> | void): void;
}

export interface ServiceContext {
  emit: Emit;
  workspace: Workspace;
}
