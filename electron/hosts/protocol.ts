import type { MessageKind } from '../../shared/model/api';
import type { JsonText } from '../../shared/model/json';
import type { LogLevel } from '../../shared/model/run-events';

/*
 * The frames between the runner and a host process, the same for Node.js and Python.
 * On the wire: header length (uint32 LE), body length (uint32 LE), the header as UTF-8 JSON, the body.
 * A host exits when its input closes, so that none outlives a runner that was killed.
 */

/** This follows the cause in the failure of a node that has done something on which TEN's runtime aborts. */
export const ENDS_THE_APP = 'TEN would end the app here.';

export interface HostLaunch {
  command: string;
  args: string[];
  env: Record<string, string | undefined>;
  /** Frames use stdin and stdout, or the duplex pipe at descriptor 3. Any other output is logged. */
  channel: 'stdio' | 'fd3';
}

export type Stage = 'configure' | 'init' | 'start' | 'stop' | 'deinit';

/** TEN's error codes, 1 to 8. */
export interface WireError {
  code: number;
  message: string;
}

export interface WireMessage {
  kind: MessageKind;
  name: string;
  /** The properties stay text, so that `1.0` and 64-bit integers pass from one Python node to another unchanged. */
  json: JsonText;
  /** Properties of type `buf`, null in `json`. Their bytes end the body, in this order, after the message's own buffer. */
  bufs?: { path: string; length: number }[];
  /** Other properties that are null in `json`. `kind` is `void` for one with no value, or `Infinity`, `-Infinity` or `NaN`. */
  nonJson?: { path: string; kind: string }[];
  /** Node names from `set_dests`. */
  dests?: string[];
  /** The graph of each of `dests`: its id, "" for the sender's own, or null for none. Without it they are the runner's names. */
  destGraphs?: (string | null)[];
  /** The sending node, set by the runner. */
  source?: string;
  /** The sender's graph, by default the receiver's, and its app's URI if it has one. */
  sourceGraph?: string;
  sourceApp?: string;
  audio?: {
    sampleRate: number;
    channels: number;
    bytesPerSample: number;
    samplesPerChannel: number;
    dataFmt: number;
    lineSize: number;
    timestamp: number;
    eof: boolean;
  };
  video?: { width: number; height: number; pixelFmt: number; timestamp: number; eof: boolean };
}

export interface WireResult
  extends Pick<WireMessage, 'json' | 'bufs' | 'nonJson' | 'source' | 'sourceGraph' | 'sourceApp'> {
  /** The runner has failed the command in the responder's place, so no conversion or schema of the responder applies. */
  byRunner?: boolean;
  status: 'ok' | 'error';
  final: boolean;
}

export type ToHost =
  /** Has the host import the addon and create the extension. It answers `done` with stage `create`, or `crash`. */
  | { op: 'create'; node: string; addon: string; addonDir: string; appDir: string; graphId: string }
  /** The host answers `done`. From `init` on, `property` is the merged and resolved value that getters read. */
  | { op: 'stage'; stage: Stage; property?: JsonText }
  /** A command carries the `ref` that its results must quote. */
  | { op: 'message'; message: WireMessage; ref?: number }
  | { op: 'result'; id: number; result: WireResult; completed: boolean }
  /** Answers a `send`, `return` or `set-property` that has an `id`. For a command it means failure, and no result follows. */
  | { op: 'ack'; id: number; error?: WireError; property?: JsonText };

export type FromHost =
  /** After `configure`, `property` holds what the extension gave to `init_property_from_json`. */
  | { op: 'done'; stage: Stage | 'create'; property?: JsonText }
  /** A command always has an `id`; `stream` asks for every result. Other kinds have one only to wait for the `ack`. */
  | { op: 'send'; message: WireMessage; id?: number; stream?: boolean }
  | { op: 'return'; ref: number; result: WireResult; id?: number }
  /** Asks for the schema check. `property` has the path as its one key, and the `ack` gives it back with its numbers adjusted. */
  | { op: 'set-property'; id: number; property: JsonText }
  | { op: 'log'; level: LogLevel; text: string; category?: string }
  /** Reports an uncaught exception. The host exits after it. */
  | { op: 'crash'; message: string; traceback?: string };
