import type { MessageKind } from './api';
import type { EdgeKey, Role } from './app';
import type { JsonObject } from './json';

export type RunTarget = 'embedded' | 'app' | 'server' | 'attached';
export type NodeState = 'starting' | 'running' | 'failed' | 'stopped';
export const STAND_IN_KINDS = [
  'transport',
  'typed-text',
  'scripted-llm',
  'voice',
  'realtime',
  'pass-through',
  'inert',
] as const;
export type StandInKind = (typeof STAND_IN_KINDS)[number];
export type LogLevel = 'debug' | 'info' | 'warn' | 'error';
export type DropReason = 'no-route' | 'no-such-node' | 'schema' | 'conversion' | 'node-down' | 'muted';

/** Messages that the user or the runner itself puts into the graph come from this name. */
export const PATCHBAY_NODE = 'patchbay';

/** Interleaved little-endian PCM. */
export interface Audio {
  sampleRate: number;
  channels: number;
  bytesPerSample: number;
  pcm: Uint8Array;
}

export interface RunNode {
  name: string;
  /** The addon that really runs, which for a stand-in is not the one in the file. */
  addon: string;
  role: Role;
  standIn?: StandInKind;
  /** A stand-in has here the addon that the file names. */
  replaces?: string;
  /** The variables for which it got dummy values. */
  dummies?: string[];
  /** It runs inside TEN where the bridge cannot look, so its messages show only at the nodes that can be seen. */
  unseen?: boolean;
}

/** One message on its way to one receiver, or dropped. */
export interface MessageEvent {
  type: 'message';
  /** Ids are unique in the run, and rise. */
  id: number;
  /** A message with several receivers makes an event for each. The later ones have the first one's id here. */
  copyOf?: number;
  from: string;
  /** The receiver is absent when the message had nowhere to go. */
  to?: string;
  /** The sender's addon. */
  addon: string;
  standIn?: StandInKind;
  kind: MessageKind | 'cmd_result';
  name: string;
  property?: JsonObject;
  /** A data message's own buffer stands here as `describeBuffer` gives it, as its `buf` properties do in `property`. */
  buffer?: string;
  /** This is what the receiver got, when a `msg_conversion` changed it. */
  converted?: { name: string; property: JsonObject };
  audio?: Audio;
  /** The sender named the receiver in code. */
  addressed?: boolean;
  /** Only a `cmd_result` has this. `of` is the id of the command's event. */
  result?: { of: number; status: 'ok' | 'error'; final: boolean };
  dropped?: { reason: DropReason; detail: string };
}

export interface LogEvent {
  type: 'log';
  node?: string;
  level: LogLevel;
  category?: string;
  text: string;
  /** This is where it stands in the log file that it was read from. */
  line?: number;
}

export interface NodeEvent extends RunNode {
  type: 'node';
  state: NodeState;
  error?: { message: string; traceback?: string; unsetVariable?: string };
}

/** A line of the conversation. A later event with the same `id` replaces it. */
export interface TranscriptEvent {
  type: 'transcript';
  id: string;
  turn: number;
  role: 'user' | 'assistant' | 'reasoning' | 'tool';
  text: string;
  final: boolean;
}

/** `interrupted` is a barge-in, `stopped` the user's own Stop, and `deadline` a turn that hung. */
export type TurnOutcome = 'spoken' | 'silent' | 'audio-unavailable' | 'interrupted' | 'stopped' | 'deadline';

export interface TurnResult {
  turn: number;
  outcome: TurnOutcome;
  detail?: string;
  /** Only part of the reply was heard, because the voice or the LLM failed in the middle of it. */
  partly?: boolean;
  /** The audio came, but a listener would reject this part of it. `detail` says why. */
  badSound?: { startMs: number; endMs: number };
  /** The reply was spoken, but this is suspicious about its sound. */
  warning?: string;
}

/** Turn 0 is the greeting. Any later turn starts when the user has finished speaking. */
export type TurnEvent = { type: 'turn'; turn: number; phase: 'start' } | ({ type: 'turn'; phase: 'end' } & TurnResult);

export interface SwapEvent {
  type: 'swap';
  node: string;
  from: string;
  to: string;
  /** `waiting` means that the new node works, and takes over at the next reply. */
  phase: 'starting' | 'probing' | 'waiting' | 'done' | 'failed';
  error?: string;
  /** The new voice took over, but this was wrong with the sound of its test phrase. */
  warning?: string;
  /** The agent was restarted with the new node, but this is why it is not known to work. */
  doubt?: string;
}

/** Something that would keep the agent from hearing or speaking on TEN's runtime, though not on the embedded runner. */
export type HiddenFault =
  | { fault: 'no-audio-wire'; node: string; from?: string }
  | { fault: 'not-subscribed' | 'not-published'; node: string }
  /** `place` is a file, a line and a column. */
  | { fault: 'file-refused'; place: string; error: string };

/** The graph as it runs. */
export interface RunGraph {
  nodes: RunNode[];
  edges: EdgeKey[];
  hiddenFaults?: HiddenFault[];
  /** The settings promise a greeting. Older recordings do not say. */
  greets?: boolean;
}

/** An edit of the graph has reached the running agent. */
export type GraphEvent = { type: 'graph' } & RunGraph;

export type RunStateEvent =
  /** With `bridged`, a run on TEN's runtime shows its messages and takes live swaps. */
  | ({ type: 'run'; state: 'starting'; target: RunTarget; graph: string; bridged?: boolean } & RunGraph)
  | { type: 'run'; state: 'running' | 'stopping' | 'stopped' }
  | { type: 'run'; state: 'failed'; error: string };

/** This is what the speaker does. `addon` made the audio. */
export type SpeakerEvent =
  { type: 'speaker'; action: 'play'; turn: number; addon: string; audio: Audio } | { type: 'speaker'; action: 'flush' };

export type RunEventBody =
  | RunStateEvent
  | GraphEvent
  | NodeEvent
  | MessageEvent
  | LogEvent
  | TranscriptEvent
  | TurnEvent
  | SwapEvent
  | SpeakerEvent;

/** These events are all that happens in a run, on any target. `t` is in milliseconds since it began. */
export type RunEvent = RunEventBody & { t: number };
