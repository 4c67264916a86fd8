import type { MessageKind } from './api';
import type { JsonObject } from './json';
import type { RunTarget } from './run-events';

export const DEFAULT_SERVER_URL = 'http://127.0.0.1:8080';

export interface RunRequest {
  graph: string;
  target: RunTarget;
  /** Nodes that get their role's stand-in. Transports and addons that cannot be hosted always do. */
  standIns?: string[];
  /** Nodes that get a dummy value for each variable that they lack. */
  dummies?: string[];
  /** These are deep-merged over each named node's settings, for this run only. */
  overrides?: Record<string, JsonObject>;
  /** The agent server, for target `server`. */
  serverUrl?: string;
  /** The live channel to join, for target `attached`. */
  channel?: string;
  /** `false` leaves the bridge out of a launch, so that the app runs exactly as it is written. */
  bridge?: boolean;
  /** This is how long a turn may make no progress before it is ended. */
  turnDeadlineMs?: number;
}

export interface SwapRequest {
  node: string;
  addon: string;
  /** The new node's own settings. Without it, only settings that are no vendor's own carry over. */
  property?: JsonObject;
  when?: 'next-reply' | 'now';
}

/** A node that runs with another addon or other settings than the run began with. */
export interface ActiveSwap {
  node: string;
  addon: string;
  property: JsonObject;
  original: string;
  /** The addon that is kept warm for A/B. */
  warm?: string;
}

/** A message that the user sends to a running node. */
export interface ManualMessage {
  to: string;
  kind: MessageKind;
  name: string;
  property: JsonObject;
}
