import type { Api, MessageKind } from '../../../shared/model/api';
import { asObject, type JsonObject, type JsonText } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { Audio, MessageEvent, StandInKind } from '../../../shared/model/run-events';
import { PATCHBAY_NODE } from '../../../shared/model/run-events';
import { withBuffers } from '../../../shared/trace/buffers';
import { ownBuffer, propertyBuffers } from '../../hosts/body';
import { NO_BYTES } from '../../hosts/frames';
import type { WireMessage, WireResult } from '../../hosts/protocol';

function parse(json: JsonText): JsonObject {
  try {
    return asObject(JSON.parse(json)) ?? {};
  } catch {
    return {};
  }
}

/** A message or a result as it travels. Its text is parsed at most once, and is passed on as it came. */
export class Packet<Wire extends WireMessage | WireResult = WireMessage> {
  private parsed?: JsonObject;

  constructor(
    readonly wire: Wire,
    readonly body: Uint8Array = NO_BYTES,
  ) {}

  get property(): JsonObject {
    this.parsed ??= parse(this.wire.json);
    return this.parsed;
  }

  /** This is its payload as an event has it, with the buffers in their places. */
  get shown(): JsonObject {
    return this.wire.bufs ? withBuffers(this.property, propertyBuffers(this.body, this.wire)) : this.property;
  }

  get audio(): Audio | undefined {
    const format = 'audio' in this.wire ? this.wire.audio : undefined;
    if (!format) return undefined;
    // Some extensions set only the rate.
    const { sampleRate, channels, bytesPerSample } = format;
    const pcm = this.wire.bufs ? ownBuffer(this.body, this.wire) : this.body;
    return { sampleRate, channels: channels || 1, bytesPerSample: bytesPerSample || 2, pcm };
  }

  with(change: Partial<Wire>): Packet<Wire> {
    const packet = new Packet({ ...this.wire, ...change }, this.body);
    if (change.json === undefined) packet.parsed = this.parsed;
    return packet;
  }
}

export function packetOf(kind: MessageKind, name: string, property: JsonObject = {}, to?: string): Packet {
  return new Packet({ kind, name, json: JSON.stringify(property), dests: to === undefined ? undefined : [to] });
}

export function audioPacket({ pcm, ...format }: Audio, property: JsonObject = {}): Packet {
  const samplesPerChannel = Math.floor(pcm.length / (format.channels * format.bytesPerSample));
  const audio = { ...format, samplesPerChannel, dataFmt: 1, lineSize: 0, timestamp: Date.now(), eof: false };
  return new Packet<WireMessage>(
    { kind: 'audio_frame', name: MESSAGE.audio, json: JSON.stringify(property), audio },
    pcm,
  );
}

export function resultOf(status: WireResult['status'], detail?: string): Packet<WireResult> {
  return new Packet<WireResult>({
    status,
    final: true,
    json: JSON.stringify({ detail }),
    byRunner: status === 'error',
  });
}

export type Drop = NonNullable<MessageEvent['dropped']>;

export interface Sender {
  readonly name: string;
  readonly addon: string;
  readonly standIn?: StandInKind;
  readonly api?: Api;
  /** This is how long its commands may stay unanswered. */
  readonly pathTimeoutMs?: number;
  /** It has done something on which TEN's runtime would abort. */
  abort?(cause: string): void;
}

/** This is what stands behind a node's name. */
export interface Receiver extends Sender {
  /** Says why it cannot take this message now. */
  refuse(packet: Packet, from: Sender): Drop | undefined;
  /** A command comes with the `ref` that its results must quote. */
  deliver(packet: Packet, from: Sender, ref?: number): void;
}

/** The sender of what the user or the runner itself puts into the graph. */
export const PATCHBAY: Sender = { name: PATCHBAY_NODE, addon: PATCHBAY_NODE };
