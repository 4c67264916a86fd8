import type { ArgsOf, ResultOf } from './define';
import { type LaunchEvents, launchCalls } from './launch';
import { type LibraryEvents, libraryCalls } from './library';
import { type ReadinessEvents, readinessCalls } from './readiness';
import { type RunEvents, runCalls } from './run';
import { settingsCalls } from './settings';
import { type TraceEvents, traceCalls } from './trace';
import { type TrialsEvents, trialsCalls } from './trials';
import { type WorkspaceEvents, workspaceCalls } from './workspace';

/** Every call that the renderer can make. Both sides take their types from this map. */
export const calls = {
  ...workspaceCalls,
  ...libraryCalls,
  ...settingsCalls,
  ...readinessCalls,
  ...runCalls,
  ...traceCalls,
  ...trialsCalls,
  ...launchCalls,
};

export type Calls = typeof calls;
export type CallName = keyof Calls;
export type Args<Name extends CallName> = ArgsOf<Calls[Name]>;
export type Result<Name extends CallName> = ResultOf<Calls[Name]>;

export type Events = WorkspaceEvents &
  LibraryEvents &
  ReadinessEvents &
  RunEvents &
  TraceEvents &
  TrialsEvents &
  LaunchEvents;
export type EventName = keyof Events;
export type Emit = <Name extends EventName>(name: Name, payload: Events[Name]) => void;

/** This says how a call's outcome crosses either carrier, since Electron rewrites the message of a thrown error. */
export type Reply = { ok: true; value: unknown } | { ok: false; message: string };

/** This is what Electron IPC and the WebSocket both give the renderer. */
export interface Carrier {
  call(name: string, args: unknown): Promise<Reply>;
  onEvent(listener: (name: string, payload: unknown) => void): void;
}
