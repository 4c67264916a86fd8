import { randomUUID } from 'node:crypto';
import type { Api } from '../../../shared/model/api';
import { UserError } from '../../../shared/model/errors';
import { MESSAGE } from '../../../shared/model/message-names';
import type { NodeState } from '../../../shared/model/run-events';
import type { WireResult } from '../../hosts/protocol';
import { deferred } from '../../platform/deferred';
import type { RunContext } from '../../runner/nodes/instance';
import type { Failure, InstanceListener, NodeInstance } from '../../runner/nodes/node-instance';
import type { NodeSpec } from '../../runner/nodes/spec';
import { type Drop, type Packet, packetOf, type Sender } from '../../runner/router/packet';
import { isReplayed } from '../../runner/swap/replays';
import type { Connection, OnAnswer } from './connection';

/** An extension that runs inside TEN's runtime, which Patchbay reaches through the bridge's own node. */
export class TenInstance implements NodeInstance {
  readonly name: string;
  readonly addon: string;
  readonly api?: Api;
  readonly outdated = false;
  readonly owed = new Map<number, string>();
  readonly started: Promise<void>;
  state: NodeState = 'starting';
  failure?: Failure;
  dummies?: string[];
  /** A node in a graph that Patchbay started has that graph's id. */
  graphId?: string;
  private readonly ready = deferred();

  constructor(
    readonly spec: NodeSpec,
    private readonly connection: Connection,
    private readonly context: RunContext,
    private readonly listener: InstanceListener,
  ) {
    this.name = spec.name;
    this.addon = spec.addon;
    this.api = context.app.addons.get(spec.addon)?.api;
    this.started = this.ready.promise;
  }

  get standIn(): NodeSpec['standIn'] {
    return this.spec.standIn;
  }

  /** A node that has failed or stopped stays so. */
  setState(state: NodeState, failure?: Failure): void {
    if (state === this.state || state === 'starting' || this.isDown) return;
    this.state = state;
    this.failure = failure;
    if (state === 'running') this.ready.resolve();
    else this.ready.reject(new UserError(failure?.message ?? `${this.name} was stopped while it started.`));
    this.listener.onState(this);
  }

  /** Takes what the extension wanted to send. */
  onKept(packet: Packet): void {
    if (!this.isDown) this.listener.onSend(this, packet);
  }

  refuse(): Drop | undefined {
    return this.isDown
      ? { reason: 'node-down', detail: `${this.name} has ${this.failure ? 'failed' : 'stopped'}.` }
      : undefined;
  }

  deliver(packet: Packet, _from: Sender, ref?: number): void {
    this.arrangeParting(packet);
    if (ref !== undefined) this.owed.set(ref, packet.wire.name);
    this.send(packet, (result, completed) => {
      if (ref === undefined) return;
      this.context.router.answer(this, ref, result);
      if (completed && this.owed.delete(ref)) this.listener.onAnswered?.();
    });
  }

  ask(packet: Packet, onResult: (result: Packet<WireResult>) => void): void {
    this.send(packet, onResult);
  }

  /** A node of the agent's own graph goes on in TEN, where it is no longer heard. */
  async stop(): Promise<void> {
    if (this.graphId && this.state !== 'stopped') this.connection.post({ op: 'stop', graphId: this.graphId });
    this.setState('stopped');
  }

  private get isDown(): boolean {
    return this.state === 'failed' || this.state === 'stopped';
  }

  /** A replayed request that Patchbay leaves open would hold up the voice for good, so the bridge then flushes it. */
  private arrangeParting(packet: Packet): void {
    const { name } = packet.wire;
    if (this.graphId || !(name === MESSAGE.ttsFlush || (name === MESSAGE.ttsText && isReplayed(packet)))) return;
    const leftOpen = name === MESSAGE.ttsText && packet.property.text_input_end !== true;
    const parting = leftOpen ? packetOf('data', MESSAGE.ttsFlush, { flush_id: randomUUID() }).wire : undefined;
    const { held, lent } = this.connection;
    if (held.has(this.name) && !lent.has(this.name)) this.connection.post({ op: 'hold', node: this.name, parting });
  }

  private send({ wire, body }: Packet, onAnswer: OnAnswer): void {
    const post = (): void => {
      const message = { ...wire, dests: [this.name] };
      const frame = { op: 'send', graphId: this.graphId, message } as const;
      if (wire.kind === 'cmd') this.connection.ask({ ...frame, stream: true }, body, onAnswer);
      else this.connection.post(frame, body);
    };
    // Until then its graph may have no id. Waiting each time keeps the messages in order.
    this.started.then(post, () => undefined);
  }
}
