import type { Emit } from '../../shared/contract/contract';
import type { CallMap, Handlers } from '../../shared/contract/define';
import type { FileChange } from '../../shared/edit/edit';
import type { App } from '../../shared/graph/model';
import type { Variables } from '../runner/agent';

/** The open app, as the other services and the designer API use it. */
export interface Workspace {
  /** With its unsaved edits. Throws a `UserError` when no app is open. */
  app(): App;
  /** As `app`, but refuses a folder that the user has not trusted. Whatever runs code asks this way. */
  trustedApp(): App;
  isOpen(): boolean;
  open(path: string): Promise<void>;
  /** One undo step, shown in every window. */
  apply(label: string, changes: FileChange[]): void;
  save(): Promise<void>;
  rescan(): Promise<void>;
  hasUnsavedEdits(): boolean;
  /** The environment with the nearest `.env` under it. */
  variables(): Promise<Variables>;
  /** Fires before another app takes this one's place, or it closes. */
  onLeave(listener: () => Promise<void> | void): void;
}

export interface ServiceContext {
  emit: Emit;
  workspace: Workspace;
}

/** One area of the backend. */
export interface Service<Calls extends CallMap> {
  handlers: Handlers<Calls>;
  /** Ends whatever it started. */
  dispose?(): Promise<void>;
}
