import { randomUUID } from 'node:crypto';
import type { Api } from '../../../shared/model/api';
import type { Role } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import type { RunEventBody, StandInKind, SwapEvent } from '../../../shared/model/run-events';
import type { SwapRequest } from '../../../shared/model/run-requests';
import type { WireError } from '../../hosts/protocol';
import { type Deferred, deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import { Instance, type RunContext } from '../nodes/instance';
import { type NodeSpec, sameSpec } from '../nodes/spec';
import type { Reply } from '../router/command';
import { type Drop, PATCHBAY, type Packet, packetOf, type Receiver, type Sender } from '../router/packet';
import type { Speaker } from '../transport/speaker';
import { SwapTest } from './swap-test';
import { VoiceLine } from './voice-line';

export const START_LIMIT_MS = 60_000;
/** Others may hold a port or a timer, and so are stopped when they are replaced. */
const KEPT_WARM: Role[] = ['tts', 'llm', 'asr'];
/** Sent once, while the graph starts. A controller that comes later needs them too. */
const INTRODUCTIONS = ['tool_register', 'mllm_server_session_ready'];

export interface SlotContext extends RunContext {
  speaker: Speaker;
  emit(event: RunEventBody): void;
  /** The reply was cut off, so no more of it may be spoken. */
  isSilenced(): boolean;
  onReplaced(slot: Slot): void;
}

/** An instance on its way to taking over. */
interface Incoming {
  instance: Instance;
  probe?: SwapTest;
  /** It has been shown to work. */
  ready?: boolean;
  tookOver: Deferred<void>;
}

/** A node's name in the graph. One instance answers to it, while another may be starting or kept warm. */
export class Slot implements Receiver {
  readonly name: string;
  readonly voice?: VoiceLine;
  active: Instance;
  warm?: Instance;
  /** What it was before the last swap. */
  previous?: NodeSpec;

  private incoming?: Incoming;
  private readonly instances = new Set<Instance>();
  private readonly introductions = new Map<string, { packet: Packet; from: Sender }>();
  /** The recogniser is in the middle of a line. */
  private midLine = false;
  private stopped = false;

  constructor(
    /** What Revert goes back to. */
    public original: NodeSpec,
    readonly role: Role,
    private readonly context: SlotContext,
  ) {
    this.name = original.name;
    this.voice = role === 'tts' ? new VoiceLine() : undefined;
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

  refuse(packet: Packet): Drop | undefined {
    if (packet.wire.name === 'tts_text_input' && this.context.isSilenced()) {
      return { reason: 'muted', detail: 'Its reply was cut off.' };
    }
    const drop = this.active.refuse(packet);
    // Whichever voice comes next says what this one has missed.
    if (drop) this.voice?.inbound(this.active, packet);
    return drop;
  }

  deliver(packet: Packet, from: Sender, ref?: number): void {
    const { name, json } = packet.wire;
    if (INTRODUCTIONS.includes(name))
      this.introductions.set(`${from.name} ${name === 'tool_register' ? json : name}`, { packet, from });
    // An LLM that was replaced in the middle of a reply is still the one to abort it.
    const { warm, active } = this;
    const target = name === 'abort' && warm && isReplying(warm) && !isReplying(active) ? warm : active;
    target.deliver(this.voice?.inbound(target, packet) ?? packet, from, ref);
    this.takeOverIfIdle();
  }

  /** The turn is over, so a waiting swap need wait no longer. */
  settle(): void {
    this.voice?.settle();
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
    const probe = warm ? undefined : new SwapTest(this.context, this.role);
    const incoming: Incoming = { instance: warm ?? this.create(spec), probe, tookOver: deferred() };
    const unlessCalledOff = (step: Promise<unknown>): Promise<unknown> =>
      Promise.race([step, incoming.tookOver.promise]);
    this.incoming = incoming;
    try {
      if (probe) {
        report('starting');
        if (!(await within(START_LIMIT_MS, unlessCalledOff(incoming.instance.started)))) {
          throw new UserError(`It did not start within ${START_LIMIT_MS / 1000} s.`);
        }
        report('probing');
        await unlessCalledOff(probe.run(incoming.instance));
        if (probe.startError) {
          const text = `${spec.addon} works, though it reported an error while it started: ${probe.startError}`;
          this.context.emit({ type: 'log', node: this.name, level: 'warn', text });
        }
        if (this.voice) this.voice.habitsOf(incoming.instance).msPerLetter = probe.msPerLetter;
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

  async stop(): Promise<void> {
    this.stopped = true;
    this.callOff('The agent was stopped.');
    await Promise.all([...this.instances].map((instance) => instance.stop()));
  }

  private create(spec: NodeSpec): Instance {
    const instance = new Instance(spec, this.context, {
      onSend: (sender, packet, reply) => this.onSend(sender, packet, reply),
      onLog: this.context.emit,
      onState: (changed) => this.onState(changed),
      onAnswered: () => this.takeOverIfIdle(),
    });
    this.instances.add(instance);
    return instance;
  }

  private retire(instance: Instance | undefined): void {
    void instance?.stop().then(() => this.instances.delete(instance));
  }

  private announce(): void {
    const { name, addon, standIn, state, failure } = this.active;
    this.context.emit({
      type: 'node',
      name,
      addon,
      role: this.role,
      standIn,
      state,
      error: state === 'failed' ? failure : undefined,
    });
  }

  private onState(instance: Instance): void {
    if (instance === this.active) {
      this.announce();
      this.takeOverIfIdle();
    } else if (instance.state === 'failed') {
      if (instance === this.warm) this.warm = undefined;
      if (instance === this.incoming?.instance) this.callOff(instance.failure?.message ?? 'It failed.');
      this.retire(instance);
    }
  }

  private onSend(sender: Instance, packet: Packet, reply?: Reply): WireError | undefined {
    const { router } = this.context;
    this.voice?.learn(sender, packet);
    // A new tool registers itself while it starts, and waits for the answer.
    if (packet.wire.kind === 'cmd') return router.send(sender, packet, reply);
    if (sender !== this.active) {
      if (sender === this.incoming?.instance && !this.incoming.ready) this.incoming.probe?.hear(packet);
      return undefined;
    }
    const passing = this.voice ? this.voice.outbound(sender, packet) : packet;
    if (!passing) {
      router.drop(sender, packet, { reason: 'muted', detail: 'Its request was flushed.' });
      return undefined;
    }
    if (packet.wire.name === 'asr_result')
      this.midLine = packet.property.final !== true && Boolean(packet.property.text);
    const error = router.send(sender, passing);
    this.takeOverIfIdle();
    return error;
  }

  private isBusy(): boolean {
    if (this.active.state === 'failed') return false;
    return this.midLine || isReplying(this.active) || (this.voice?.ledger.state ?? 'idle') !== 'idle';
  }

  private takeOverIfIdle(): void {
    if (this.incoming?.ready && !this.isBusy()) this.takeOver(this.incoming, this.active.state !== 'failed');
  }

  private takeOver({ instance, tookOver }: Incoming, letFinish = false): void {
    const old = this.active;
    this.incoming = undefined;
    if (this.warm !== instance) this.retire(this.warm);
    this.warm = old.state === 'running' && KEPT_WARM.includes(this.role) ? old : undefined;
    if (!sameSpec(old.spec, instance.spec)) this.previous = old.spec;
    this.replace(instance, letFinish);
    this.context.emit({ type: 'swap', node: this.name, from: old.addon, to: instance.addon, phase: 'done' });
    tookOver.resolve();
  }

  /** `letFinish` leaves the speaker to play out what the old voice has said. */
  private replace(instance: Instance, letFinish = false): void {
    const { router, speaker } = this.context;
    const old = this.active;
    const again = letFinish ? [] : (this.voice?.takeUnheard(old, speaker.queuedMs()) ?? []);
    if (again.length > 0 || (this.voice && !letFinish && speaker.queuedMs() > 0)) speaker.flush();
    if (old !== this.warm) this.retire(old);
    else if (this.voice) old.deliver(packetOf('data', 'tts_flush', { flush_id: randomUUID() }), PATCHBAY);
    this.active = instance;
    this.midLine = false;
    this.context.onReplaced(this);
    this.announce();
    for (const { packet, from } of [...this.introductions.values()])
      router.send(from, packet.with({ dests: [this.name] }));
    for (const input of again) router.send(PATCHBAY, packetOf('data', 'tts_text_input', input, this.name));
  }

  private callOff(error: string): void {
    const { incoming } = this;
    if (!incoming) return;
    this.incoming = undefined;
    incoming.probe?.fail(error);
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

function isReplying({ owed }: Instance): boolean {
  return [...owed.values()].includes('chat_completion');
}
