import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { JsonObject } from '../../shared/model/json';
import type { Audio } from '../../shared/model/run-events';

const ATTEMPTS = 20;
const RETRY_MS = 250;
const HANDSHAKE_MS = 5000;

const serverMessage = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('audio'),
    audio: z.string(),
    metadata: z.object({ sample_rate: z.int().positive(), channels: z.int().min(1), bytes_per_sample: z.int().min(1) }),
  }),
  z.object({ type: z.literal('data'), name: z.string(), data: z.record(z.string(), z.json()) }),
  z.object({ type: z.literal('error'), error: z.string() }),
]);

export interface TalkListeners {
  onAudio(audio: Audio): void;
  onData(name: string, property: JsonObject): void;
  onProblem(text: string): void;
}

export interface TalkSocket {
  /** PCM in the format that the node's settings name. */
  send(pcm: Uint8Array): void;
  isOpen(): boolean;
  close(): void;
}

function parseMessage(text: string): z.output<typeof serverMessage> | undefined {
  try {
    return serverMessage.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function receive(text: string, listeners: TalkListeners): void {
  const message = parseMessage(text);
  if (!message) listeners.onProblem(`It sent a message that Patchbay does not know: ${text.slice(0, 120)}`);
  else if (message.type === 'error') listeners.onProblem(message.error);
  else if (message.type === 'data') listeners.onData(message.name, message.data);
  else {
    const { sample_rate: sampleRate, channels, bytes_per_sample: bytesPerSample } = message.metadata;
    const pcm = new Uint8Array(Buffer.from(message.audio, 'base64'));
    listeners.onAudio({ sampleRate, channels, bytesPerSample, pcm });
  }
}

/** Connects to a graph's `websocket_server` as its one client. */
export async function connectTalkSocket(url: string, listeners: TalkListeners, attempt = 1): Promise<TalkSocket> {
  const socket = new WebSocket(url, { handshakeTimeout: HANDSHAKE_MS });
  socket.on('message', (data) => receive(String(data), listeners));
  try {
    await once(socket, 'open');
  } catch (error) {
    const refused = (error as NodeJS.ErrnoException).code === 'ECONNREFUSED';
    if (!refused || attempt === ATTEMPTS) throw new UserError(`Cannot connect to ${url}: ${errorMessage(error)}.`);
    await delay(RETRY_MS);
    return connectTalkSocket(url, listeners, attempt + 1);
  }
  socket.on('error', (error) => listeners.onProblem(error.message));
  return {
    // TEN's controllers parse `session_id` as an integer.
    send: (pcm) =>
      socket.send(JSON.stringify({ audio: Buffer.from(pcm).toString('base64'), metadata: { session_id: '1' } })),
    isOpen: () => socket.readyState === WebSocket.OPEN,
    close: () => socket.removeAllListeners('message').terminate(),
  };
}
