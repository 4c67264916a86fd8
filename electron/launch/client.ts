import { setTimeout as delay } from 'node:timers/promises';
import { toMono } from '../../shared/audio/pcm';
import { createResampler, resample } from '../../shared/audio/resample';
import type { App, ExtensionNode } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import { MESSAGE } from '../../shared/model/message-names';
import type { Audio, RunEventBody, TurnResult } from '../../shared/model/run-events';
import type { Agent, AgentOptions } from '../runner/agent';
import { Conversation } from '../runner/conversation';
import { graphToRun } from '../runner/plan-nodes';
import { synthesize } from '../runner/synthesize';
import { withClosingSilence } from '../runner/transport/microphone';
import { encodePcm } from './pcm-format';
import { TALKING_ADDON } from './plan';
import type { EmitRunEvent } from './session';
import { talkSettingsOf } from './settings';
import { connectTalkSocket, type TalkSocket } from './talk-socket';

const DEADLINE_MS = 30_000;
const CHUNK_MS = 100;
const CLIENT = '(client)';

type Talking = Pick<Agent, 'idle' | 'say' | 'sayAudio' | 'pushMicrophone' | 'stopSpeaking'>;

export interface Client extends Talking {
  /** Connects to the graph's `websocket_server`, if it has one, and returns how to disconnect. */
  join(running: App, host: string | undefined): Promise<() => void>;
}

/** Talks to an agent on TEN's runtime through its `websocket_server`. */
export function createClient(options: AgentOptions, emit: EmitRunEvent): Client {
  const { turnDeadlineMs: deadlineMs = DEADLINE_MS, realTime } = options;
  const turns = new Conversation({ deadlineMs, realTime, fromClient: true, emit });
  const stop = (): void => turns.read({ type: 'stop' });
  function hear(event: RunEventBody): void {
    turns.read(event);
    emit(event);
  }
  let line: { socket: TalkSocket; format: Omit<Audio, 'pcm'> } | undefined;
  let noLine = `Patchbay can talk to an agent on TEN's runtime only through a ${TALKING_ADDON} node, and ${options.graph} has none.`;
  /** The recording being spoken. The microphone waits for it, or the two would be interleaved. */
  let speaking: Audio | undefined;
  let microphone: { sampleRate: number; convert(chunk: Float32Array): Float32Array } | undefined;
  let nextId = 1;

  function openLine(): NonNullable<typeof line> {
    if (!line?.socket.isOpen()) throw new UserError(noLine);
    return line;
  }

  async function connect(running: App, node: ExtensionNode, host: string | undefined): Promise<void> {
    const { nodes } = graphToRun(running, options.graph).flat;
    const voice = nodes.find(({ role }) => role === 'tts' || role === 'realtime') ?? node;
    const { url, format } = talkSettingsOf(running, node, options.variables, host);
    const sender = { type: 'message', from: node.name, to: CLIENT, addon: node.addon } as const;
    const socket = await connectTalkSocket(url, {
      onAudio(audio) {
        const detail = turns.whyStale(node.name);
        const dropped = detail === undefined ? undefined : ({ reason: 'muted', detail } as const);
        hear({ ...sender, addon: voice.addon, id: nextId++, kind: 'audio_frame', name: MESSAGE.audio, audio, dropped });
      },
      onData: (name, property) => hear({ ...sender, id: nextId++, kind: 'data', name, property }),
      onProblem: (text) => emit({ type: 'log', level: 'error', node: node.name, text }),
    });
    line = { socket, format };
    microphone = undefined;
    noLine = `The connection to ${node.name} has closed. It takes one client at a time.`;
  }

  async function speak(audio: Audio, { socket, format }: NonNullable<typeof line>): Promise<void> {
    const padded = toMono(withClosingSilence(resample(audio, format.sampleRate)));
    const size = Math.round((format.sampleRate * CHUNK_MS) / 1000);
    speaking = audio;
    for (let at = 0; at < padded.length && speaking === audio && socket.isOpen(); at += size) {
      socket.send(encodePcm(padded.subarray(at, at + size), format));
      await delay(CHUNK_MS);
    }
    if (speaking === audio) speaking = undefined;
  }

  async function sayAudio(audio: Audio): Promise<TurnResult> {
    const open = openLine();
    const [result] = await Promise.all([turns.begin({ type: 'line' }), speak(audio, open)]);
    return result;
  }

  return {
    sayAudio,
    idle: () => turns.idle(),
    stopSpeaking: async () => stop(),
    async say(text) {
      openLine();
      return sayAudio(await synthesize(options.app, text));
    },
    pushMicrophone(audio) {
      const { socket, format } = openLine();
      if (microphone?.sampleRate !== audio.sampleRate) {
        microphone = { sampleRate: audio.sampleRate, convert: createResampler(audio.sampleRate, format.sampleRate) };
      }
      if (!speaking) socket.send(encodePcm(microphone.convert(toMono(audio)), format));
    },
    async join(running, host) {
      const node = graphToRun(running, options.graph).flat.nodes.find(({ addon }) => addon === TALKING_ADDON);
      if (node) {
        // The agent is up all the same, and another client may be able to reach it.
        await connect(running, node, host).catch((error: unknown) => {
          noLine = errorMessage(error);
          emit({ type: 'log', level: 'warn', node: node.name, text: noLine });
        });
      }
      return () => {
        stop();
        line?.socket.close();
      };
    },
  };
}
