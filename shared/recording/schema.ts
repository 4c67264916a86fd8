import { z } from 'zod';
import { MESSAGE_KINDS } from '../model/api';
import { ROLES } from '../model/app';
import { isJsonObject, type JsonObject } from '../model/json';
import { STAND_IN_KINDS } from '../model/run-events';
import type { KeptEvent } from '../trace/entry';
import { LOG_LEVELS, TRAFFIC_KINDS } from '../trace/filter';
import { RECORDING_LIMITS } from './limits';

export const RECORDING_FORMAT = 'patchbay-recording';
export const RECORDING_VERSION = 1;

function isShallow(value: unknown, room: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return room > 0 && Object.values(value).every((item) => isShallow(item, room - 1));
}

const name = z.string().max(4096);
const text = z.string();
const count = z.int().min(0);
const payload = z.custom<JsonObject>(
  (value) => isJsonObject(value) && isShallow(value, RECORDING_LIMITS.depth),
  `expected an object at most ${RECORDING_LIMITS.depth} levels deep`,
);
const standIn = z.enum(STAND_IN_KINDS).optional();
const node = z.object({
  name,
  addon: name,
  role: z.enum(ROLES),
  standIn,
  unseen: z.boolean().optional(),
  replaces: name.optional(),
  dummies: z.array(name).optional(),
});
const audio = z.object({
  sampleRate: count.max(768_000),
  channels: count.max(64),
  bytesPerSample: count.max(8),
  bytes: count,
  peak: z.number().min(0).max(1),
  pcm: text.optional(),
});

function event<Type extends string>(type: Type): z.ZodObject<{ type: z.ZodLiteral<Type>; t: z.ZodNumber }> {
  return z.object({ type: z.literal(type), t: z.number().min(0).max(1e10) });
}

const edges = z
  .array(z.object({ from: name, to: name, kind: z.enum(MESSAGE_KINDS), name }))
  .max(RECORDING_LIMITS.edges);

const hiddenFault = z.discriminatedUnion('fault', [
  z.object({ fault: z.literal('no-audio-wire'), node: name, from: name.optional() }),
  z.object({ fault: z.enum(['not-subscribed', 'not-published']), node: name }),
  z.object({ fault: z.literal('file-refused'), place: name, error: text }),
]);

const runGraph = {
  nodes: z.array(node).max(RECORDING_LIMITS.nodes),
  edges,
  hiddenFaults: z.array(hiddenFault).max(RECORDING_LIMITS.nodes).optional(),
  greets: z.boolean().optional(),
};

export const recordingHeader = z.object({
  format: z.literal(RECORDING_FORMAT),
  version: z.literal(RECORDING_VERSION),
  savedAt: name.refine((date) => !Number.isNaN(Date.parse(date)), 'expected a date and time'),
  app: name,
  audio: z.boolean(),
  settings: z.array(z.object({ node: name, addon: name, property: payload })).max(RECORDING_LIMITS.nodes),
  /** The edges that exist only in an extension's code. */
  inferred: edges.default([]),
  /** With `false`, the audio is the agent's alone. */
  microphone: z.boolean().optional(),
  /** The run was too long to keep, and this is its last part. */
  startMissing: z.boolean().optional(),
});
export type RecordingHeader = z.infer<typeof recordingHeader>;

export type RecordedSettings = RecordingHeader['settings'];

export const recordedEvent = z.discriminatedUnion('type', [
  z.discriminatedUnion('state', [
    event('run').extend({
      state: z.literal('starting'),
      target: z.enum(['embedded', 'app', 'server', 'attached']),
      bridged: z.boolean().optional(),
      graph: name,
      ...runGraph,
    }),
    event('run').extend({ state: z.enum(['running', 'stopping', 'stopped']) }),
    event('run').extend({ state: z.literal('failed'), error: text }),
  ]),
  event('graph').extend(runGraph),
  event('node').extend({
    ...node.shape,
    state: z.enum(['starting', 'running', 'failed', 'stopped']),
    error: z.object({ message: text, traceback: text.optional(), unsetVariable: name.optional() }).optional(),
  }),
  event('message').extend({
    id: z.int(),
    copyOf: z.int().optional(),
    from: name,
    to: name.optional(),
    addon: name,
    standIn,
    kind: z.enum(TRAFFIC_KINDS),
    name,
    property: payload.optional(),
    buffer: text.optional(),
    converted: z.object({ name, property: payload }).optional(),
    audio: audio.optional(),
    addressed: z.boolean().optional(),
    result: z.object({ of: z.int(), status: z.enum(['ok', 'error']), final: z.boolean() }).optional(),
    dropped: z
      .object({
        reason: z.enum(['no-route', 'no-such-node', 'schema', 'conversion', 'node-down', 'muted']),
        detail: text,
      })
      .optional(),
  }),
  event('log').extend({ node: name.optional(), level: z.enum(LOG_LEVELS), category: name.optional(), text }),
  event('transcript').extend({
    id: name,
    turn: z.int(),
    role: z.enum(['user', 'assistant', 'reasoning', 'tool']),
    text,
    final: z.boolean(),
  }),
  z.discriminatedUnion('phase', [
    event('turn').extend({ turn: z.int(), phase: z.literal('start') }),
    event('turn').extend({
      turn: z.int(),
      phase: z.literal('end'),
      outcome: z.enum(['spoken', 'silent', 'audio-unavailable', 'interrupted', 'stopped', 'deadline']),
      detail: text.optional(),
      partly: z.boolean().optional(),
      badSound: z.object({ startMs: z.number(), endMs: z.number() }).optional(),
      warning: text.optional(),
    }),
  ]),
  event('swap').extend({
    node: name,
    from: name,
    to: name,
    phase: z.enum(['starting', 'probing', 'waiting', 'done', 'failed']),
    error: text.optional(),
    warning: text.optional(),
  }),
  z.discriminatedUnion('action', [
    event('speaker').extend({ action: z.literal('play'), turn: z.int(), addon: name, audio }),
    event('speaker').extend({ action: z.literal('flush') }),
  ]),
]) satisfies z.ZodType<KeptEvent>;

/** Fails to compile when a run gains an event or a value that a recording would refuse. */
export type RecordedEvent = Accepting<z.infer<typeof recordedEvent>, KeptEvent>;
type Accepting<Wide, _Narrow extends Wide> = Wide;
