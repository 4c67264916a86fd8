import { z } from 'zod';
import type { SpeakerEvent } from '../model/run-events';
import type { ConversationEvent, RunStatus } from '../model/run-status';
import { returns } from './define';
import { bytes, jsonObject, messageKind, name, nothing } from './values';

export const runRequest = z.object({
  graph: name,
  target: z.enum(['embedded', 'app', 'server', 'attached']),
  standIns: z.array(name).optional(),
  dummies: z.array(name).optional(),
  overrides: z.record(z.string(), jsonObject).optional(),
  serverUrl: z.url().optional(),
  channel: name.optional(),
  bridge: z.boolean().optional(),
});

const node = z.object({ node: name });

export const runCalls = {
  'run.current': returns<{ status: RunStatus; conversation: ConversationEvent[] }>()(nothing),
  'run.start': returns()(runRequest),
  'run.stop': returns()(nothing),
  /** Resolves once the line is sent, not when it is answered. */
  'run.say': returns()(z.object({ text: z.string().min(1).max(10_000) })),
  'run.sayWav': returns()(z.object({ name, wav: bytes })),
  /** 16-bit mono. */
  'run.microphone': returns()(z.object({ sampleRate: z.int().min(8000).max(192_000), pcm: bytes })),
  'run.stopSpeaking': returns()(nothing),
  'run.retrySpeech': returns()(z.object({ turn: z.int() })),
  'run.swap': returns()(
    node.extend({ addon: name, property: jsonObject.optional(), when: z.enum(['next-reply', 'now']).optional() }),
  ),
  'run.swapBack': returns()(node),
  'run.revertSwap': returns()(node),
  /** Writes the swap to the app's files. */
  'run.keepSwap': returns<{ notes: string[] }>()(node),
  'run.restartNode': returns()(node),
  'run.send': returns()(z.object({ to: name, kind: messageKind, name, property: jsonObject })),
};

export interface RunEvents {
  'run.status': RunStatus;
  'run.conversation': ConversationEvent;
  'run.speaker': SpeakerEvent;
}
