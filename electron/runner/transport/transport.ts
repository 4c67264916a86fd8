import { readCaption } from '../../../shared/conversation/captions';
import type { ExtensionNode } from '../../../shared/model/app';
import { MESSAGE } from '../../../shared/model/message-names';
import { unpackProperties } from '../../hosts/body';
import type { Conversation } from '../conversation';
import { type Drop, type Packet, packetOf, type Receiver, resultOf, type Sender } from '../router/packet';
import type { Router } from '../router/router';
import { STAND_IN_ADDONS } from '../stand-ins';
import { createPartJoiner } from './part-joiner';

export const USUAL_STREAM_ID = 123;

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

  announce(name: typeof MESSAGE.userJoined | typeof MESSAGE.userLeft, to?: string): void {
    this.router.send(this, packetOf('cmd', name, { user_id: String(this.streamId) }, to));
  }

  /** Older agents use the recogniser that is built into `agora_rtc`. */
  sendText(text: string): void {
    this.router.send(this, packetOf('data', MESSAGE.text, { text, is_final: true, stream_id: this.streamId }));
  }

  refuse({ audio }: Packet, from: Sender): Drop | undefined {
    if (!audio) return undefined;
    if (!(audio.sampleRate > 0)) return { reason: 'schema', detail: 'The frame has no sample rate.' };
    // A frame may turn stale on its way through other nodes.
    const detail = this.conversation.whyStale(from.name);
    return detail ? { reason: 'muted', detail } : undefined;
  }

  /** The reader of turns plays the audio, and takes a flush. Only captions need decoding here. */
  deliver({ wire, body }: Packet, _from: Sender, ref?: number): void {
    const bytes = wire.kind === 'data' && wire.bufs ? unpackProperties(wire, body).get('data') : undefined;
    const caption = bytes instanceof Uint8Array && readCaption(this.joinParts(bytes));
    if (caption) this.conversation.read({ type: 'caption', caption });
    if (ref !== undefined) this.router.answer(this, ref, resultOf('ok'));
  }
}
