import { randomUUID } from 'node:crypto';
import { traitsAfter, type Voice, type VoiceTraits } from '../../../shared/conversation/voice';
import type { Api } from '../../../shared/model/api';
import type { EdgeKey, Role } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { MESSAGE } from '../../../shared/model/message-names';
import type { RunEventBody, StandInKind, SwapEvent } from '../../../shared/model/run-events';
import type { SwapRequest } from '../../../shared/model/run-requests';
import type { WireError } from '../../hosts/protocol';
import { type Deferred, deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import type { Conversation } from '../conversation';
import { Instance, type RunContext } from '../nodes/instance';
import type { InstanceListener, NodeInstance } from '../nodes/node-instance';
import { type NodeSpec, sameSpec } from '../nodes/spec';
import type { Reply } from '../router/command';
import { type Drop, PATCHBAY, type Packet, packetOf, type Receiver, type Sender } from '../router/packet';
import { Replays } from './replays';
import { SwapTest } from './swap-test';

export const START_LIMIT_MS = 60_000;
/** Nodes of other roles may hold a port or a timer, and so are stopped when they are replaced. */
const KEPT_WARM: Role[] = ['tts', 'llm', 'asr'];

/** Tools and realtime models introduce themselves once, when they start. A controller that comes later needs that too. */
function introductionKey({ wire: { name, json } }: Packet): string | undefined {
  if (name === MESSAGE.toolRegister) return json;
  return name === MESSAGE.realtimeReady ? name : undefined;
}

export interface SlotContext extends RunContext {
  conversation: Conversation;
  emit(event: RunEventBody): void;
  onReplaced(slot: Slot): void;
  /** Gives an instance if TEN's runtime runs this, and nothing if a host of Patchbay's is to. */
  createInTen?(spec: NodeSpec, listener: InstanceListener): NodeInstance | undefined;
}

/** An instance on its way to taking over. */
interface Incoming {
  instance: NodeInstance;
  test?: SwapTest;
  /** It has been shown to work. */
  ready?: boolean;
  tookOver: Deferred<void>;
}

/** A node's name in the graph. One instance answers to it, while another may be starting or kept warm. */
export class Slot implements Receiver {
  readonly name: string;
  active: NodeInstance;
  warm?: NodeInstance;
  /** This is what it was before the last swap. */
  previous?: NodeSpec;

  private incoming?: Incoming;
  private readonly instances = new Set<NodeInstance>();
  private readonly replays = new Replays();
  /** What is known of each voice that is not in place, which the reader of turns does not hear. */
  private readonly traits = new WeakMap<NodeInstance, VoiceTraits>();
  private readonly introductions = new Map<string, { packet: Packet; from: Sender }>();
  private readonly sentIntroductions = new Map<string, Packet>();
  /** The recogniser is in the middle of a line. */
  private midLine = false;
  private stopped = false;
  private removed = false;

  constructor(
    /** This is what Revert goes back to. */
    public original: NodeSpec,
    public role: Role,
    /** The addon that the file names. */
    public written: string,
    private readonly context: SlotContext,
  ) {
    this.name = original.name;
    this.active = this.create(original);
    this.announce();
  }

  get spec(): NodeSpec {
    return this.active.spec;
  }

  get addon(): string {
    return this.active.addon;
  }

  get standIn(): StandInKind | undefined {
    return this.active.standIn;
  }

  get api(): Api | undefined {
    return this.active.api;
  }

  private get voice(): Voice | undefined {
    return this.context.conversation.state.voiceOf(this.name);
  }

  refuse(packet: Packet, from: Sender): Drop | undefined {
    if (packet.wire.name === MESSAGE.ttsText && this.context.conversation.state.silenced) {
      return { reason: 'muted', detail: 'Its reply was cut off.' };
    }
    return this.active.refuse(packet, from);
  }

  deliver(packet: Packet, from: Sender, ref?: number): void {
    const { name } = packet.wire;
    const introduction = introductionKey(packet);
    if (introduction) this.introductions.set(`${from.name} ${introduction}`, { packet, from });
    // An LLM that was replaced in the middle of a reply is still the one to abort it.
    const { warm, active } = this;
    const target = name === MESSAGE.abort && warm && isReplying(warm) && !isReplying(active) ? warm : active;
    target.deliver(this.replays.inbound(packet), from, ref);
    this.takeOverIfIdle();
  }

  /** The turn is over, so a waiting swap need wait no longer. */
  settle(): void {
    this.midLine = false;
    this.takeOverIfIdle();
  }

  /** Resolves once `spec` has taken over. Rejects, with nothing changed, if it does not work. */
  async swap(spec: NodeSpec, when: SwapRequest['when']): Promise<void> {
    const from = this.addon;
    const report = (phase: SwapEvent['phase'], error?: string): void =>
      this.context.emit({ type: 'swap', node: this.name, from, to: spec.addon, phase, error });
    this.callOff('A later swap took its place.');
    if (this.stopped) throw new UserError('The agent has stopped.');
    if (sameSpec(spec, this.spec) && this.active.state === 'running') return report('done');

    const warm = this.warm && sameSpec(spec, this.warm.spec) ? this.warm : undefined;
    const test = warm ? undefined : new SwapTest(this.context, this.role, spec.addon);
    const incoming: Incoming = { instance: warm ?? this.create(spec), test, tookOver: deferred() };
    const unlessCalledOff = (step: Promise<unknown>): Promise<unknown> =>
      Promise.race([step, incoming.tookOver.promise]);
    this.incoming = incoming;
    try {
      if (test) {
        report('starting');
        if (!(await within(START_LIMIT_MS, unlessCalledOff(incoming.instance.started)))) {
          throw new UserError(`It did not start within ${START_LIMIT_MS / 1000} s.`);
        }
        report('probing');
        await unlessCalledOff(test.run(incoming.instance));
        if (test.startError) {
          const text = `${spec.addon} works, though it reported an error while it started: ${test.startError}`;
          this.context.emit({ type: 'log', node: this.name, level: 'warn', text });
        }
        this.traits.set(incoming.instance, {
          ...this.traits.get(incoming.instance),
          msPerLetter: test.msPerLetter,
          pace: test.pace,
        });
      }
      if (this.incoming === incoming) {
        incoming.ready = true;
        if (when === 'now') this.takeOver(incoming);
        else if (this.isBusy()) report('waiting');
        else this.takeOverIfIdle();
      }
      await incoming.tookOver.promise;
    } catch (error) {
      if (this.incoming === incoming) this.callOff(errorMessage(error));
      throw new UserError(`${spec.addon} did not take over ${this.name}. ${errorMessage(error)}`);
    }
  }

  /** Puts what is known to work in the place of a node that has failed, before the reply that it was saying is given up. */
  fallBackTo(spec: NodeSpec): void {
    this.callOff(`${this.addon} has failed.`);
    if (this.stopped) return;
    const instance = this.warm && sameSpec(spec, this.warm.spec) ? this.warm : this.create(spec);
    this.takeOver({ instance, tookOver: deferred() });
  }

  /** Starts the same addon afresh. The old process goes first, as it may hold a port. */
  async restart(): Promise<void> {
    const old = this.active;
    await old.stop();
    if (this.stopped || this.active !== old) return;
    const fresh = this.create(old.spec);
    this.replace(fresh);
    await fresh.started.catch((error: Error) => {
      throw new UserError(`${this.name} did not start. ${error.message}`);
    });
  }

  /** Restarts the node if one of its variables has changed, and drops a warm one of which that is true. */
  async followVariables(): Promise<void> {
    if (this.warm?.outdated && this.warm !== this.incoming?.instance) {
      this.retire(this.warm);
      this.warm = undefined;
    }
    if (this.active.outdated) await this.restart();
  }

  /** Tells a node that has only now been wired to it what it told the graph when it started. */
  introduceTo({ to, kind, name }: EdgeKey): void {
    for (const packet of this.sentIntroductions.values()) {
      if (packet.wire.kind === kind && packet.wire.name === name)
        this.context.router.send(this.active, packet.with({ dests: [to] }));
    }
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.callOff('The agent was stopped.');
    await Promise.all([...this.instances].map((instance) => instance.stop()));
  }

  /** Stops the node for good while the agent goes on. Its name is free at once, so nothing more is told under it. */
  remove(): Promise<void> {
    this.removed = true;
    return this.stop();
  }

  private create(spec: NodeSpec): NodeInstance {
    const listener: InstanceListener = {
      onSend: (sender, packet, reply) => this.onSend(sender, packet, reply),
      onLog: this.context.emit,
      onState: (changed) => this.onState(changed),
      onAnswered: () => this.takeOverIfIdle(),
    };
    const instance = this.context.createInTen?.(spec, listener) ?? new Instance(spec, this.context, listener);
    this.instances.add(instance);
    return instance;
  }

  private retire(instance: NodeInstance | undefined): void {
    void instance?.stop().then(() => this.instances.delete(instance));
  }

  private announce(): void {
    if (this.removed) return;
    const { name, addon, standIn, state, failure, dummies } = this.active;
    this.context.emit({
      type: 'node',
      name,
      addon,
      role: this.role,
      standIn,
      dummies,
      replaces: standIn && this.written !== addon ? this.written : undefined,
      state,
      error: state === 'failed' ? failure : undefined,
    });
  }

  private onState(instance: NodeInstance): void {
    if (instance === this.active) {
      this.announce();
      this.takeOverIfIdle();
    } else if (instance.state === 'failed') {
      if (instance === this.warm) this.warm = undefined;
      if (instance === this.incoming?.instance) this.callOff(instance.failure?.message ?? 'It failed.');
      this.retire(instance);
    }
  }

  private onSend(sender: NodeInstance, packet: Packet, reply?: Reply): WireError | undefined {
    const { router, conversation } = this.context;
    if (this.removed) return { code: 1, message: `${this.name} has been removed from the graph.` };
    const introduction = introductionKey(packet);
    if (introduction) this.sentIntroductions.set(introduction, packet);
    // A new tool registers itself while it starts, and waits for the answer.
    if (packet.wire.kind === 'cmd') return router.send(sender, packet, reply);
    if (sender !== this.active) {
      this.traits.set(sender, traitsAfter(this.traits.get(sender) ?? {}, packet.wire.name));
      if (sender === this.incoming?.instance && !this.incoming.ready) this.incoming.test?.hear(packet);
      return undefined;
    }
    const speaks = packet.wire.kind === 'audio_frame' && (this.role === 'tts' || this.role === 'realtime');
    const stale = speaks ? conversation.whyStale(this.name) : undefined;
    const passing = stale ? undefined : this.replays.outbound(packet);
    if (!passing) {
      router.drop(sender, packet, { reason: 'muted', detail: stale ?? 'Its request is being said again.' });
      return undefined;
    }
    if (packet.wire.name === MESSAGE.asrResult)
      this.midLine = packet.property.final !== true && Boolean(packet.property.text);
    const error = router.send(sender, passing);
    this.takeOverIfIdle();
    return error;
  }

  private isBusy(): boolean {
    if (this.active.state === 'failed') return false;
    return this.midLine || isReplying(this.active) || (this.voice?.state ?? 'idle') !== 'idle';
  }

  private takeOverIfIdle(): void {
    if (this.incoming?.ready && !this.isBusy()) this.takeOver(this.incoming, this.active.state !== 'failed');
  }

  private takeOver({ instance, test, tookOver }: Incoming, letFinish = false): void {
    const old = this.active;
    this.incoming = undefined;
    if (this.warm !== instance) this.retire(this.warm);
    this.warm = old.state === 'running' && KEPT_WARM.includes(this.role) ? old : undefined;
    if (!sameSpec(old.spec, instance.spec)) this.previous = old.spec;
    this.replace(instance, letFinish);
    const warning = test?.warning;
    this.context.emit({
      type: 'swap',
      node: this.name,
      from: old.addon,
      to: instance.addon,
      phase: 'done',
      ...(warning && { warning }),
    });
    tookOver.resolve();
  }

  /** `letFinish` leaves the speaker to play out what the old voice has said. */
  private replace(instance: NodeInstance, letFinish = false): void {
    const { router, conversation } = this.context;
    const { active: old, voice } = this;
    const now = performance.now();
    const again = voice && !letFinish ? this.replays.start(voice.unheard(conversation.state.queuedMs(now))) : [];
    if (voice) this.traits.set(old, voice.traitsIfFlushed(now));
    conversation.read({ type: 'replaced', node: this.name, cut: !letFinish, traits: this.traits.get(instance) });
    if (old !== this.warm) this.retire(old);
    else if (voice) old.deliver(packetOf('data', MESSAGE.ttsFlush, { flush_id: randomUUID() }), PATCHBAY);
    this.active = instance;
    this.midLine = false;
    this.context.onReplaced(this);
    this.announce();
    for (const { packet, from } of [...this.introductions.values()])
      router.send(from, packet.with({ dests: [this.name] }));
    for (const input of again) router.send(PATCHBAY, packetOf('data', MESSAGE.ttsText, input, this.name));
  }

  private callOff(error: string): void {
    const { incoming } = this;
    if (!incoming) return;
    this.incoming = undefined;
    incoming.test?.fail(error);
    if (incoming.instance !== this.warm) this.retire(incoming.instance);
    this.context.emit({
      type: 'swap',
      node: this.name,
      from: this.addon,
      to: incoming.instance.addon,
      phase: 'failed',
      error,
    });
    incoming.tookOver.reject(new UserError(error));
  }
}

function isReplying({ owed }: NodeInstance): boolean {
  return [...owed.values()].includes(MESSAGE.chatCompletion);
}
