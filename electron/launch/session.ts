import type { JsonObject } from '../../shared/model/json';
import type { RunEventBody } from '../../shared/model/run-events';

/** A node that runs otherwise than the file says. `property` is the whole of its own settings. */
export interface NodeChange {
  node: string;
  addon: string;
  property: JsonObject;
}

/** One life of an agent on TEN's runtime. A swap ends one session and starts the next. */
export interface TenSession {
  /** This is where its `websocket_server` is, when that is not on this machine. */
  host?: string;
  /** Resolves with the reason when it fails, and with nothing when it exits in order or is stopped. */
  ended: Promise<string | undefined>;
  stop(): Promise<void>;
}

export interface Target {
  /** Throws when this target cannot run such changes, before anything is stopped for their sake. */
  check(changes: NodeChange[]): void;
  /** Resolves once the agent is up. Rejects, leaving nothing running, when it does not come up. */
  start(changes: NodeChange[], signal: AbortSignal): Promise<TenSession>;
}

export type EmitRunEvent = (event: RunEventBody) => void;
