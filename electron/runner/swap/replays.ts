import type { Voice } from '../../../shared/conversation/voice';
import { asString, type JsonObject } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { Packet } from '../router/packet';

const AGAIN = '-again-';

/** Says whether only the voice knows the request by this id, so that the graph will never end it. */
export function isReplayed({ property }: Packet): boolean {
  return asString(property.request_id)?.includes(AGAIN) ?? false;
}

function withRequestId(packet: Packet, id: string | undefined): Packet {
  return id === undefined ? packet : packet.with({ json: JSON.stringify({ ...packet.property, request_id: id }) });
}

/**
 * A voice ignores a request id that it has finished with, so text that is said again after a swap reaches it under a
 * new one. The rest of the graph still sees the original.
 */
export class Replays {
  /** The id that the present voice knows each replayed request by. */
  private readonly aliases = new Map<string, string>();
  private count = 0;

  /** Gives the message as the voice should get it. */
  inbound(packet: Packet): Packet {
    const { name } = packet.wire;
    if (name === MESSAGE.ttsFlush) this.aliases.clear();
    if (name !== MESSAGE.ttsText) return packet;
    return withRequestId(packet, this.aliases.get(asString(packet.property.request_id) ?? ''));
  }

  /** Gives the voice's message as the graph should get it, or nothing if it is about the attempt that was given up. */
  outbound(packet: Packet): Packet | undefined {
    if (this.aliases.size === 0 || packet.wire.kind !== 'data') return packet;
    const id = asString(packet.property.request_id);
    if (id !== undefined && this.aliases.has(id)) return undefined;
    return withRequestId(packet, [...this.aliases].find(([, alias]) => alias === id)?.[0]);
  }

  /** Gives the `tts_text_input` messages that say the unheard sentences again. */
  start(unheard: ReturnType<Voice['unheard']>): JsonObject[] {
    this.aliases.clear();
    return unheard.flatMap(({ request: { id, metadata, ended }, sentences }) => {
      this.aliases.set(id, `${id}${AGAIN}${++this.count}`);
      const texts = sentences.length === 0 && ended ? [''] : sentences;
      return texts.map((text, index) => ({
        request_id: id,
        text,
        text_input_end: ended && index === texts.length - 1,
        ...(metadata !== undefined && { metadata }),
      }));
    });
  }
}
