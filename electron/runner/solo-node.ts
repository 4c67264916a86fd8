import type { MessageKind } from '../../shared/model/api';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { JsonObject } from '../../shared/model/json';
import type { Audio, LogEvent } from '../../shared/model/run-events';
import type { Variables } from '../../shared/model/variables';
import { startHost } from '../hosts/start-host';
import { Instance } from './nodes/instance';
import type { Failure } from './nodes/node-instance';
import { audioPacket, PATCHBAY, type Packet, packetOf, resultOf } from './router/packet';
import { Router } from './router/router';

export interface SoloMessage {
  kind: MessageKind;
  name: string;
  property: JsonObject;
  audio?: Audio;
  /** Only an audio frame has a timestamp. */
  timestamp?: number;
}

export interface SoloResult {
  status: 'ok' | 'error';
  final: boolean;
  property: JsonObject;
}

export interface SoloOptions {
  app: App;
  addon: string;
  /** These settings are merged over the addon's defaults. */
  property: JsonObject;
  variables: Variables;
  /** Gets all that it sends, from `on_init` on. Its commands are answered OK. */
  onMessage(message: SoloMessage): void;
  /** This also gets what the node prints, and why a message was dropped. */
  onLog?(log: LogEvent): void;
  /** It failed, while starting or later. */
  onCrash?(failure: Failure): void;
  /** Stops it. */
  signal?: AbortSignal;
}

export interface SoloNode {
  /** Sends a data message. */
  send(name: string, property: JsonObject): void;
  sendAudio(audio: Audio): void;
  /** Resolves with the last result. `onResult` gets each one. */
  command(name: string, property: JsonObject, onResult?: (result: SoloResult) => void): Promise<SoloResult>;
  /** Resolves when its process has ended. */
  stop(): Promise<void>;
}

/** Runs one extension with no graph around it. Resolves once it has started, and rejects if it cannot. */
export async function startSoloNode(options: SoloOptions): Promise<SoloNode> {
  const { app, addon, property, variables, signal } = options;
  signal?.throwIfAborted();
  const router = new Router(
    [],
    ({ name, dropped }) => {
      if (dropped)
        options.onLog?.({ type: 'log', node: addon, level: 'warn', text: `${name} was dropped. ${dropped.detail}` });
    },
    PATCHBAY.name,
  );
  router.attach({
    ...PATCHBAY,
    refuse: () => undefined,
    deliver({ wire, property, audio }, _from, ref) {
      options.onMessage({ kind: wire.kind, name: wire.name, property, audio, timestamp: wire.audio?.timestamp });
      if (ref !== undefined) router.answer(PATCHBAY, ref, resultOf('ok'));
    },
  });
  const instance = new Instance(
    { name: addon, addon, property },
    { app, variables, graphId: 'solo', router, startHost },
    {
      onSend: (sender, packet, reply) => router.send(sender, packet, reply),
      onLog: (log) => options.onLog?.(log),
      onState({ state, failure }) {
        if (state === 'failed' && failure) options.onCrash?.(failure);
      },
    },
  );
  router.attach(instance);

  async function stop(): Promise<void> {
    signal?.removeEventListener('abort', stop);
    await instance.stop();
    router.close();
  }
  signal?.addEventListener('abort', stop);
  await instance.started.catch(async (error: Error) => {
    await stop();
    throw new UserError(`${addon} did not start. ${error.message}`);
  });

  const addressed = (packet: Packet): Packet => packet.with({ dests: [addon] });
  return {
    stop,
    send: (name, payload) => void router.send(PATCHBAY, packetOf('data', name, payload, addon)),
    sendAudio: (audio) => void router.send(PATCHBAY, addressed(audioPacket(audio))),
    command: (name, payload, onResult) =>
      new Promise((resolve) => {
        router.send(PATCHBAY, packetOf('cmd', name, payload, addon), {
          stream: true,
          onResult({ wire, property }, completed) {
            const result = { status: wire.status, final: wire.final, property };
            onResult?.(result);
            if (completed) resolve(result);
          },
        });
      }),
  };
}
