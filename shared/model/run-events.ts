import type { MessageKind } from './api';
import type { EdgeKey, Role } from './app';
import type { JsonObject } from './json';

export type RunTarget = 'embedded' | 'app' | 'server';
export type NodeState = 'starting' | 'running' | 'failed' | 'stopped';
export type StandInKind = 'transport' | 'typed-text' | 'scripted-llm' | 'voice' | 'inert';
export type LogLevel = 'debug' | 'info' | 'warn' | 'error';
export type DropReason = 'no-route' | 'no-such-node' | 'schema' | 'conversion' | 'node-down' | 'muted';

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
}

/** One message on its way to one receiver, or dropped. */
export interface MessageEvent {
  type: 'message';
  /** Unique in the run, and rising. */
  id: number;
  from: string;
  /** Absent when it had nowhere to go. */
  to?: string;
  /** The sender's addon. */
  addon: string;
  standIn?: StandInKind;
  kind: MessageKind | 'cmd_result';
  name: string;
  property?: JsonObject;
  /** What the receiver got, when a `msg_conversion` changed it. */
  converted?: { name: string; property: JsonObject };
  audio?: Audio;
  /** The sender named the receiver in code. */
  addressed?: boolean;
  /** On a `cmd_result`. `of` is the id of the command's event. */
  result?: { of: number; status: 'ok' | 'error'; final: boolean };
  dropped?: { reason: DropReason; detail: string };
}

export interface LogEvent {
  type: 'log';
  node?: string;
  level: LogLevel;
  category?: string;
  text: string;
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

/** Turn 0 is the greeting. Any later turn starts when the user has finished speaking. */
export type TurnEvent =
  | { type: 'turn'; turn: number; phase: 'start' }
  | { type: 'turn'; turn: number; phase: 'end'; outcome: TurnOutcome; detail?: string };

export interface SwapEvent {
  type: 'swap';
  node: string;
  from: string;
  to: string;
  /** `waiting` means that the new node works, and takes over at the next reply. */
  phase: 'starting' | 'probing' | 'waiting' | 'done' | 'failed';
  error?: string;
}

export type RunStateEvent =
  | { type: 'run'; state: 'starting'; target: RunTarget; graph: string; nodes: RunNode[]; edges: EdgeKey[] }
  | { type: 'run'; state: 'running' | 'stopping' | 'stopped' }
  | { type: 'run'; state: 'failed'; error: string };

/** What the speaker does. `addon` made the audio. */
export type SpeakerEvent =
  { type: 'speaker'; action: 'play'; turn: number; addon: string; audio: Audio } | { type: 'speaker'; action: 'flush' };

export type RunEventBody =
  RunStateEvent | NodeEvent | MessageEvent | LogEvent | TranscriptEvent | TurnEvent | SwapEvent | SpeakerEvent;

/** All that happens in a run, on any target. `t` is in milliseconds since it began. */
export type RunEvent = RunEventBody & { t: number };
