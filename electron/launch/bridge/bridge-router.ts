import type { Edge } from '../../../shared/model/app';
import type { MessageEvent } from '../../../shared/model/run-events';
import type { WireError, WireResult } from '../../hosts/protocol';
import type { Reply } from '../../runner/router/command';
import { Packet, type Receiver, resultOf, type Sender } from '../../runner/router/packet';
import { Router } from '../../runner/router/router';
import type { Connection } from './connection';
import { InFlight } from './in-flight';
import type { FromBridge } from './protocol';

type Frame<Op> = Extract<FromBridge, { op: Op }>;

/** The sender of one message that TEN carries, and that the router only follows. */
interface Followed extends Sender {
  /** A command's `ref` at each receiver. */
  refs: Map<string, number>;
  guessed?: boolean;
}

const isFollowed = (sender: Sender): sender is Followed => 'refs' in sender;

/**
 * Follows the messages that TEN carries, so that they are reported as on the embedded runner. Each is reported when it
 * leaves, and checked off when it arrives. Only what Patchbay sends in its own name is carried here.
 */
export class BridgeRouter extends Router {
  readonly inFlight: InFlight;
  private readonly members = new Map<string, Receiver>();
  private wires: readonly Edge[] = [];
  /** These two are keyed by the bridge's ids of commands that were sent and that have arrived. */
  private readonly sentCommands = new Map<number, Followed>();
  private readonly arrivedCommands = new Map<number, number>();
  /** The bridge's id of each command that a held node owes, by its `ref`. */
  private readonly owed = new Map<number, number>();

  constructor(
    private readonly connection: Connection,
    report: (event: MessageEvent) => void,
  ) {
    const inFlight = new InFlight();
    super([], (event) => {
      const { from, to, kind, name, converted, dropped } = event;
      // TEN knows neither what Patchbay mutes nor the schemas of a lent node.
      const arrives = to && (connection.lent.has(to) || ['muted', 'node-down'].includes(dropped?.reason ?? ''));
      if (dropped && arrives && connection.held.has(to))
        inFlight.add({ from, to, kind, name: converted?.name ?? name }, { dropped: true });
      report(event);
    });
    this.inFlight = inFlight;
  }

  override connect(edges: readonly Edge[]): void {
    super.connect(edges);
    this.wires = edges;
  }

  override attach(member: Receiver): void {
    const { name } = member;
    this.members.set(name, member);
    super.attach({
      name,
      get addon() {
        return member.addon;
      },
      get api() {
        return member.api;
      },
      get standIn() {
        return member.standIn;
      },
      refuse: (packet, from) =>
        !isFollowed(from) || this.connection.held.has(name) ? member.refuse(packet, from) : undefined,
      deliver: (packet, from, ref) => {
        if (!isFollowed(from)) return member.deliver(packet, from, ref);
        if (ref !== undefined) from.refs.set(name, ref);
        const hop = { from: from.name, to: name, kind: packet.wire.kind, name: packet.wire.name };
        if (this.connection.seen.has(name)) this.inFlight.add(hop, { ref, guessed: from.guessed });
      },
    });
  }

  /** What a node in Patchbay sends goes into TEN under that node's name, and so along its real wires. */
  override send(sender: Sender, packet: Packet, reply?: Reply): WireError | undefined {
    const { wire, body } = packet;
    if (!this.connection.seen.has(sender.name) || wire.name.startsWith('ten:'))
      return super.send(sender, packet, reply);
    const followed = this.follow(sender);
    const error = super.send(followed, packet);
    if (error) return error;
    const frame = { op: 'send', as: sender.name, message: wire } as const;
    if (wire.kind !== 'cmd') return void this.connection.post(frame, body);
    this.connection.ask({ ...frame, stream: reply?.stream }, body, (result, completed) => {
      this.onResult(followed, result, completed);
      reply?.onResult(result, completed);
    });
    return undefined;
  }

  override answer(...given: Parameters<Router['answer']>): WireError | undefined {
    const [, ref, result] = given;
    const id = this.owed.get(ref);
    const error = super.answer(...given);
    if (error || id === undefined) return error;
    if (result.wire.final) this.owed.delete(ref);
    this.connection.post({ op: 'return', id, result: result.wire }, result.body);
    return undefined;
  }

  read(frame: Frame<'sent' | 'got' | 'returned' | 'result'>, body: Uint8Array): void {
    if (frame.op === 'got') {
      this.onArrival(frame, new Packet(frame.message, body));
    } else if (frame.op === 'sent') {
      const sender = this.follow(this.memberNamed(frame.node));
      if (frame.id !== undefined) this.sentCommands.set(frame.id, sender);
      super.send(sender, new Packet(frame.message, body));
    } else if (frame.op === 'returned') {
      const ref = this.arrivedCommands.get(frame.id);
      if (frame.result.final) this.arrivedCommands.delete(frame.id);
      if (ref !== undefined) super.answer(this.memberNamed(frame.node), ref, new Packet(frame.result, body));
    } else {
      const sender = this.sentCommands.get(frame.id);
      if (frame.completed) this.sentCommands.delete(frame.id);
      if (sender) this.onResult(sender, new Packet(frame.result, body), frame.completed);
    }
  }

  private follow({ name, addon, standIn, api }: Sender, guessed?: boolean): Followed {
    return { name, addon, standIn, api, refs: new Map(), guessed };
  }

  /** A message may come from the app, or from a node of another graph. */
  private memberNamed(name: string): Sender {
    return (name && this.members.get(name)) || { name: name || '(app)', addon: '' };
  }

  private onArrival({ node, id, held }: Frame<'got'>, packet: Packet): void {
    const { kind, name, source = '' } = packet.wire;
    const sender = this.memberNamed(source);
    const hop = { from: sender.name, to: node, kind, name };
    let expected = this.inFlight.take(hop);
    if (!expected) {
      // Its sender cannot be seen, so this is the first sign of it. A wire that it fits tells where else it went.
      const wired = this.wires.some(
        (edge) => edge.from === source && edge.to === node && edge.name === name && !edge.inferred && !edge.conversion,
      );
      const everywhere = wired && !this.connection.seen.has(source);
      const unchecked = { ...this.follow(sender, true), api: undefined };
      super.send(unchecked, packet.with({ dests: everywhere ? undefined : [node] }));
      expected = this.inFlight.take(hop);
    }
    const { ref, dropped = !expected } = expected ?? {};
    const member = this.members.get(node);
    if (!held) {
      if (id !== undefined && ref !== undefined) this.arrivedCommands.set(id, ref);
    } else if (member && !dropped) {
      if (id !== undefined && ref !== undefined) this.owed.set(ref, id);
      member.deliver(packet, sender, ref);
    } else if (id !== undefined) {
      this.connection.post({ op: 'return', id, result: resultOf('error', `${node} did not take it.`).wire });
    }
  }

  /** The sender's side tells of results that no node was seen to give. One that is already reported is discarded. */
  private onResult({ refs }: Followed, result: Packet<WireResult>, completed: boolean): void {
    const { source = '' } = result.wire;
    if (!completed && this.connection.seen.has(source)) return;
    const [only] = refs.size === 1 ? refs.keys() : [];
    const responder = refs.has(source) ? source : (only ?? '');
    const ref = refs.get(responder);
    if (ref !== undefined) super.answer(this.memberNamed(responder), ref, result);
  }
}
