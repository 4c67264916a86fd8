import type { ExtensionNode } from '../../../shared/model/app';
import type { JsonObject } from '../../../shared/model/json';
import type { Audio } from '../../../shared/model/run-events';
import type { Conversation } from '../conversation/conversation';
import { audioPacket, type Drop, type Packet, packetOf, type Receiver, resultOf, type Sender } from '../router/packet';
import type { Router } from '../router/router';
import { STAND_IN_ADDONS } from '../stand-ins';
import { createPartJoiner, readCaption } from './captions';

const USUAL_STREAM_ID = 123;

/** Stands in for `agora_rtc` and its like: the user's end of the call. Its settings are never resolved. */
export class Transport implements Receiver {
  readonly name: string;
  readonly addon = STAND_IN_ADDONS.transport;
  readonly standIn = 'transport';
  readonly streamId: number;
  private readonly joinParts = createPartJoiner();

  constructor(
    node: ExtensionNode,
    private readonly router: Router,
    private readonly conversation: Conversation,
  ) {
    const { remote_stream_id } = node.property;
    this.name = node.name;
    this.streamId = typeof remote_stream_id === 'number' && remote_stream_id > 0 ? remote_stream_id : USUAL_STREAM_ID;
  }

  announce(name: 'on_user_joined' | 'on_user_left'): void {
    this.router.send(this, packetOf('cmd', name, { user_id: String(this.streamId) }));
  }

  sendAudio(frame: Audio): void {
    this.router.send(this, audioPacket(frame, { stream_id: this.streamId }));
  }

  /** Older agents use the recogniser that is built into `agora_rtc`. */
  sendText(text: string): void {
    this.router.send(this, packetOf('data', 'text_data', { text, is_final: true, stream_id: this.streamId }));
  }

  refuse({ audio }: Packet): Drop | undefined {
    if (!audio) return undefined;
    if (!(audio.sampleRate > 0)) return { reason: 'schema', detail: 'The frame has no sample rate.' };
    return this.conversation.isStaleAudio() ? { reason: 'muted', detail: 'Its reply was cut off.' } : undefined;
  }

  deliver(packet: Packet, from: Sender, ref?: number): void {
    const { audio, wire } = packet;
    if (audio?.pcm.length) this.conversation.play(audio, from.addon);
    if (wire.kind === 'data') this.conversation.caption(readCaption(this.payloadOf(packet)));
    if (ref === undefined) return;
    if (wire.name === 'flush') this.conversation.flush();
    this.router.answer(this, ref, resultOf('ok'));
  }

  private payloadOf({ parts, property }: Packet): JsonObject | undefined {
    const bytes = parts.bufs.get('data');
    return bytes ? this.joinParts(bytes) : property;
  }
}
