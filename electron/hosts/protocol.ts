import type { MessageKind } from '../../shared/model/api';
import type { JsonText } from '../../shared/model/json';
import type { LogLevel } from '../../shared/model/run-events';

/*
 * The frames between the runner and a host process, the same for Node.js and Python.
 * On the wire: header length (uint32 LE), body length (uint32 LE), the header as UTF-8 JSON, the body.
 * A host exits when its input closes, so that none outlives a runner that was killed.
 */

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
  /** Node names from `set_dests`. */
  dests?: string[];
  /** The sending node, set by the runner. */
  source?: string;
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

export interface WireResult extends Pick<WireMessage, 'json' | 'bufs' | 'source'> {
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
  | { op: 'ack'; id: number; error?: WireError };

export type FromHost =
  /** After `configure`, `property` holds what the extension gave to `init_property_from_json`. */
  | { op: 'done'; stage: Stage | 'create'; property?: JsonText }
  /** A command always has an `id`; `stream` asks for every result. Other kinds have one only to wait for the `ack`. */
  | { op: 'send'; message: WireMessage; id?: number; stream?: boolean }
  | { op: 'return'; ref: number; result: WireResult; id?: number }
  /** Asks for the schema check. `property` is the whole value after the change, which the host keeps if it passes. */
  | { op: 'set-property'; id: number; property: JsonText }
  | { op: 'log'; level: LogLevel; text: string; category?: string }
  /** Reports an uncaught exception. The host exits after it. */
  | { op: 'crash'; message: string; traceback?: string };
