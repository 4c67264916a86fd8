import type { LogLevel, NodeState } from '../../../shared/model/run-events';
import type { WireMessage, WireResult } from '../../hosts/protocol';

/*
 * The frames between Patchbay and the bridge in addons/bridge. They are framed as a host's are.
 * A node is "held" once Patchbay answers for it: it then gets and sends nothing but through Patchbay.
 */

export const PROTOCOL_VERSION = 1;

/** This is what a bridge tells of its agent when it has called. */
export interface About {
  graph: string;
  /** The agent server fills this in. It is empty for an app that was started alone. */
  channel: string;
  pid: number;
  /** In seconds since 1970. */
  since: number;
  /** The nodes whose messages it can see. */
  nodes: Record<string, NodeState>;
  /** Says why it can see none. */
  notice?: string | null;
}

export interface Answer {
  id: number;
  result: WireResult;
  completed: boolean;
}

export type FromBridge =
  | { op: 'node'; name: string; state: NodeState }
  /** A node has handed this to TEN. A command has the `id` that its `result` frames quote. */
  | { op: 'sent'; node: string; message: WireMessage; id?: number }
  /** TEN has delivered this. A command has the `id` that `returned` and `return` quote. */
  | { op: 'got'; node: string; message: WireMessage; id?: number; held: boolean }
  | { op: 'returned'; node: string; id: number; result: WireResult }
  | ({ op: 'result' } & Answer)
  /** This is a result of a command that Patchbay sent. */
  | ({ op: 'answer' } & Answer)
  /** A held node, or one in a graph that Patchbay started, wants to send this. */
  | { op: 'kept'; node?: string; graphId?: string; message: WireMessage }
  | { op: 'log'; node: string; level: LogLevel; text: string; category?: string | null }
  /** Patchbay did not read fast enough, and so many frames were left out. */
  | { op: 'dropped'; count: number }
  /** The agent is stopping in good order. */
  | { op: 'bye' };

export type ToBridge =
  /** Without a frame for `patienceS`, the bridge takes Patchbay for gone. */
  | { op: 'join'; logs: boolean; patienceS?: number }
  | { op: 'ping' }
  /** The node is sent `parting` when Patchbay goes. */
  | { op: 'hold'; node: string; parting?: WireMessage }
  /** Without `as` it comes from the bridge's own node, and gets through to a held one. */
  | { op: 'send'; as?: string; message: WireMessage; graphId?: string; id?: number; stream?: boolean }
  | { op: 'return'; id: number; result: WireResult }
  | { op: 'start'; graph: string; id?: number }
  | { op: 'stop'; graphId: string };
