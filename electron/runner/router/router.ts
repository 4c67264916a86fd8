import { type Conversion, findMessage, MESSAGE_KINDS } from '../../../shared/model/api';
import type { Edge } from '../../../shared/model/app';
import type { MessageEvent } from '../../../shared/model/run-events';
import { describeBuffer } from '../../../shared/trace/buffers';
import { ownBuffer } from '../../hosts/body';
import type { WireError, WireMessage, WireResult } from '../../hosts/protocol';
import { Addresses, type Destination, NO_DESTINATION } from './addresses';
import { collectResults, type Reply } from './command';
import { type Drop, type Packet, type Receiver, resultOf, type Sender } from './packet';
import { adjustNumbers, convert, misfit } from './schema';

const PATH_TIMEOUT_MS = 180_000;
const GENERIC = 1;
const NOT_CONNECTED = 7;

/** A command that one destination has yet to answer in full. */
interface Path {
  sender: Sender;
  /** A conversion may rename the command, so its two ends may know it by different names. */
  sentAs: string;
  receivedAs: string;
  conversion?: Conversion;
  timer?: NodeJS.Timeout;
  pass(result: Packet<WireResult>): void;
}

/** Carries messages between named nodes as TEN's runtime does, and reports each one. */
export class Router {
  readonly addresses = new Addresses();
  private readonly receivers = new Map<string, Receiver>();
  private readonly routes = new Map<string, Edge[]>();
  /** Paths are keyed by the id of the command's event, which is also its `ref`. */
  private readonly paths = new Map<number, Path>();
  private lastId = 0;

  constructor(
    edges: readonly Edge[],
    private readonly report: (event: MessageEvent) => void,
    /** Takes every message that others send, whatever its destination. For a node that runs alone. */
    private readonly catchAll?: string,
  ) {
    this.connect(edges);
  }

  connect(edges: readonly Edge[]): void {
    for (const edge of edges.filter(({ inferred }) => !inferred)) {
      const key = routeKey(edge.from, edge);
      this.routes.set(key, [...(this.routes.get(key) ?? []), edge]);
    }
  }

  /** Replaces the connections that leave these nodes. */
  rewire(senders: ReadonlySet<string>, edges: readonly Edge[]): void {
    for (const [key, [edge]] of this.routes) if (senders.has(edge?.from ?? '')) this.routes.delete(key);
    this.connect(edges);
  }

  attach(receiver: Receiver): void {
    this.receivers.set(receiver.name, receiver);
  }

  /** Removes a node together with the connections that leave it. */
  detach(name: string): void {
    this.receivers.delete(name);
    this.rewire(new Set([name]), []);
  }

  has(name: string): boolean {
    return this.receivers.has(name);
  }

  send(sender: Sender, sent: Packet, reply?: Reply): WireError | undefined {
    const { kind, name, dests } = sent.wire;
    const edges = this.routes.get(routeKey(sender.name, sent.wire)) ?? [];
    const caught = this.catchAll !== undefined && sender.name !== this.catchAll ? [{ to: this.catchAll }] : undefined;
    const targets: Destination[] =
      caught ?? (dests?.length ? this.addresses.destinationsOf(sender.name, sent.wire) : edges);

    const block = findMessage(sender.api, 'out', kind, name)?.property;
    const fault = misfit(sent, block);
    if (fault) {
      const detail = `It does not fit the manifest of ${sender.addon}: ${fault}`;
      this.drop(sender, sent, { reason: 'schema', detail }, targets[0]?.to);
      return { code: GENERIC, message: detail };
    }
    if (targets.length === 0) {
      const detail = `No connection takes ${kind} ${name} from ${sender.name}.`;
      this.drop(sender, sent, { reason: 'no-route', detail });
      return { code: NOT_CONNECTED, message: detail };
    }

    const packet = adjustNumbers(sent, block);
    const collect = kind === 'cmd' ? collectResults(targets.length, reply) : undefined;
    const first = this.lastId + 1;
    for (const [index, { to, missing }] of targets.entries()) {
      const conversion = this.conversionFor(sender.name, name, to);
      const copyOf = index > 0 ? first : undefined;
      this.carry(sender, packet, { to, missing, conversion, copyOf }, collect && ((result) => collect(index, result)));
    }
    return undefined;
  }

  /** Reports a message that goes no further. */
  drop(sender: Sender, packet: Packet, dropped: Drop, to?: string): void {
    this.report({ ...this.eventOf(sender, packet, to), dropped });
  }

  /** A result for a command that is closed or unknown is discarded. */
  answer(
    responder: Sender,
    ref: number,
    result: Packet<WireResult>,
    source?: Pick<WireResult, 'source'>,
  ): WireError | undefined {
    const path = this.paths.get(ref);
    if (!path) return undefined;
    const { sender, sentAs, receivedAs, conversion } = path;
    const header = {
      type: 'message',
      from: responder.name,
      to: sender.name,
      addon: responder.addon,
      standIn: responder.standIn,
      kind: 'cmd_result',
      name: sentAs,
      property: result.shown,
    } as const;
    const { final, status, byRunner } = result.wire;

    const own = byRunner ? undefined : findMessage(responder.api, 'in', 'cmd', receivedAs)?.result;
    const fault = misfit(result, own);
    if (fault) {
      const detail = `It does not fit the manifest of ${responder.addon}: ${fault}`;
      this.report({
        ...header,
        id: ++this.lastId,
        result: { of: ref, status, final },
        dropped: { reason: 'schema', detail },
      });
      return { code: GENERIC, message: detail };
    }

    const adjusted = adjustNumbers(result, own);
    const converted = byRunner ? adjusted : convert(adjusted, conversion?.result);
    const expected = findMessage(sender.api, 'out', 'cmd', sentAs)?.result;
    const fits = !misfit(converted, expected);
    const arriving = (fits ? adjustNumbers(converted, expected) : converted).with({
      ...(source ?? this.addresses.sourceOf(responder.name)),
      status: fits ? status : 'error',
    });
    if (final) {
      clearTimeout(path.timer);
      this.paths.delete(ref);
    }
    this.report({
      ...header,
      id: ++this.lastId,
      converted: converted === adjusted ? undefined : { name: sentAs, property: converted.shown },
      result: { of: ref, status: arriving.wire.status, final },
    });
    path.pass(arriving);
    return undefined;
  }

  close(): void {
    for (const { timer } of this.paths.values()) clearTimeout(timer);
    this.paths.clear();
  }

  /** TEN picks a conversion by the message's name alone, whatever its kind. */
  private conversionFor(from: string, name: string, to: string): Conversion | undefined {
    for (const kind of MESSAGE_KINDS) {
      const edge = this.routes.get(routeKey(from, { kind, name }))?.find((each) => each.to === to && each.conversion);
      if (edge) return edge.conversion;
    }
    return undefined;
  }

  private carry(
    sender: Sender,
    packet: Packet,
    { to, missing, conversion, copyOf }: Destination & { conversion?: Conversion; copyOf?: number },
    pass?: Path['pass'],
  ): void {
    const { kind, name } = packet.wire;
    const receiver = missing ? undefined : this.receivers.get(to);
    const converted = name.startsWith('ten:') ? packet : convert(packet, conversion);
    const block = findMessage(receiver?.api, 'in', kind, converted.wire.name)?.property;
    const event = this.eventOf(sender, packet, to);
    if (copyOf !== undefined) event.copyOf = copyOf;
    if (converted !== packet) event.converted = { name: converted.wire.name, property: converted.shown };

    const fault = misfit(converted, block);
    if (!receiver) {
      event.dropped = { reason: 'no-such-node', detail: `The graph has no node named ${to}.` };
    } else if (fault) {
      const detail = `It does not fit the manifest of ${receiver.addon}: ${fault}`;
      const conversionBrokeIt = converted !== packet && !misfit(packet, block);
      event.dropped = { reason: conversionBrokeIt ? 'conversion' : 'schema', detail };
    } else {
      event.dropped = receiver.refuse(converted, sender);
    }
    const deliver = (): void =>
      receiver?.deliver(
        adjustNumbers(converted, block).with({
          ...this.addresses.sourceOf(sender.name),
          dests: undefined,
          destGraphs: undefined,
        }),
        sender,
        pass && event.id,
      );
    // Another process cannot answer before this returns, so its audio need not wait for the trace.
    const early = kind === 'audio_frame' && !event.dropped && receiver?.standIn !== 'transport';
    if (early) deliver();
    this.report(event);

    if (pass) {
      const responder = receiver ?? { name: to, addon: '' };
      const fail = (detail: string, source?: string): void =>
        void this.answer(responder, event.id, resultOf('error', detail), { source });
      const timer = setTimeout(fail, sender.pathTimeoutMs ?? PATH_TIMEOUT_MS, 'Path timeout.');
      this.paths.set(event.id, { sender, sentAs: name, receivedAs: converted.wire.name, conversion, timer, pass });
      if (event.dropped) fail(receiver ? event.dropped.detail : (missing ?? NO_DESTINATION), this.addresses.nameOf(to));
    }
    if (!event.dropped && !early) deliver();
  }

  private eventOf({ name: from, addon, standIn }: Sender, packet: Packet, to: string | undefined): MessageEvent {
    const { kind, name, dests } = packet.wire;
    const { shown: property, audio } = packet;
    const own = kind === 'data' ? ownBuffer(packet.body, packet.wire) : undefined;
    return {
      type: 'message',
      id: ++this.lastId,
      from,
      to,
      addon,
      standIn,
      kind,
      name,
      property,
      buffer: own?.length ? describeBuffer(own) : undefined,
      audio,
      addressed: dests?.length ? true : undefined,
    };
  }
}

function routeKey(from: string, { kind, name }: Pick<WireMessage, 'kind' | 'name'>): string {
  return `${from}\n${kind}\n${name}`;
}
