import type { LogEvent, NodeEvent, NodeState } from '../../../shared/model/run-events';
import type { WireError, WireResult } from '../../hosts/protocol';
import type { Reply } from '../router/command';
import type { Packet, Receiver } from '../router/packet';
import type { NodeSpec } from './spec';

export type Failure = NonNullable<NodeEvent['error']>;

/** One running extension, in a host of Patchbay's or inside TEN's runtime. */
export interface NodeInstance extends Receiver {
  readonly spec: NodeSpec;
  /** The variables for which it has dummy values. */
  readonly dummies?: string[];
  readonly state: NodeState;
  readonly failure?: Failure;
  /** The names of the commands that it has yet to answer, by `ref`. */
  readonly owed: ReadonlyMap<number, string>;
  /** Resolves when `on_start` is done, goes on for good, or waits for its trigger. Rejects if it fails or is stopped first. */
  readonly started: Promise<void>;
  /** A variable that its settings read has changed since it started. */
  readonly outdated: boolean;
  /** Sends it a command that the graph knows nothing of. */
  ask(packet: Packet, onResult: (result: Packet<WireResult>) => void): void;
  stop(): Promise<void>;
}

export interface InstanceListener {
  /** It sends a message. Hand it to the router, or keep it back. */
  onSend(instance: NodeInstance, packet: Packet, reply?: Reply): WireError | undefined;
  onLog(log: LogEvent): void;
  onState(instance: NodeInstance): void;
  /** It has given its last result for a command. */
  onAnswered?(): void;
}
