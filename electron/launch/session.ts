import type { JsonObject } from '../../shared/model/json';
import type { RunEventBody } from '../../shared/model/run-events';
import type { AgentOptions } from '../runner/agent';

export interface LaunchOptions extends AgentOptions {
  startLimitMs?: number;
  serverTiming?: { pingMs: number; settleMs: number };
}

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
  /** Says why it is not known that the agent works. */
  doubt?: string;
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

/** A first start imports every Python addon and may load models. */
export const START_LIMIT_MS = 120_000;

/** This is what the bridge tells a target of the agent that it has started. */
export interface BridgeWatch {
  /** Resolves once the bridge has called and every node inside TEN has started. */
  up: Promise<void>;
  /** Resolves when the connection has ended, with the reason unless the agent stopped in good order. */
  lost: Promise<string | undefined>;
  /** Names the nodes that have not started, and gives nothing while the bridge has not called. */
  awaited(): string[] | undefined;
}

export function whyNotUp(bridge: BridgeWatch, afterMs: number, ifNoCall: string): string {
  const nodes = bridge.awaited();
  const seconds = afterMs / 1000;
  if (nodes) return `After ${seconds} s these have not started: ${nodes.join(', ')}.`;
  return `After ${seconds} s the bridge has not called. ${ifNoCall}`;
}
