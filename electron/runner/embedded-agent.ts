import { randomUUID } from 'node:crypto';
import { carryOver } from '../../shared/edit/carry-over';
import type { Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { Audio, RunEventBody, TurnOutcome } from '../../shared/model/run-events';
import type { ActiveSwap, ManualMessage, SwapRequest } from '../../shared/model/run-requests';
import type { StartHost } from '../hosts/start-host';
import { within } from '../platform/within';
import type { Agent, AgentOptions, TurnResult } from './agent';
import { Conversation } from './conversation/conversation';
import type { Turn } from './conversation/turn';
import { type NodeSpec, sameSpec } from './nodes/spec';
import { StartedGraphs } from './nodes/started-graphs';
import { nodeNamed, type PlannedNode, planNodes } from './plan-nodes';
import { PATCHBAY, packetOf } from './router/packet';
import { Router } from './router/router';
import { standInByNature } from './stand-ins';
import { Slot, type SlotContext, START_LIMIT_MS } from './swap/slot';
import { Caller } from './transport/caller';
import { Speaker } from './transport/speaker';
import { Transport } from './transport/transport';

const DEADLINE_MS = 20_000;
/** How long a greeting is waited for, when the settings promise one and when they do not. */
const GREETING_MS = { promised: 5000, otherwise: 500 };

/** A graph that runs in host processes, with Patchbay routing between them. */
export class EmbeddedAgent implements Agent {
  private readonly began = performance.now();
  private readonly planned: PlannedNode[];
  private readonly slots = new Map<string, Slot>();
  private readonly transports: Transport[] = [];
  private readonly router: Router;
  private readonly conversation: Conversation;
  private readonly context: SlotContext;
  private readonly startedGraphs: StartedGraphs;
  /** From the moment that the user joins. */
  private caller?: Caller;
  private greeting?: Promise<void>;
  /** The last turn ended with its voice waiting for more text, which holds up any later request. */
  private requestLeftOpen = false;
  private stopping?: Promise<void>;

  constructor(
    private readonly options: AgentOptions,
    private readonly graph: Graph,
    startHost: StartHost,
  ) {
    const { app, variables, realTime, turnDeadlineMs = DEADLINE_MS } = options;
    const { nodes, edges } = graph.flat;
    const roles = new Map(nodes.map(({ name, role }) => [name, role]));
    const speaker = new Speaker(this.emit, realTime);
    this.planned = planNodes(app, graph, options);
    this.router = new Router(edges, this.emit);
    this.conversation = new Conversation({
      emit: this.emit,
      speaker,
      deadlineMs: turnDeadlineMs,
      realtimeModel: nodes.some(({ role }) => role === 'realtime'),
      hasVoice: nodes.some(({ role }) => role === 'tts'),
      roleOf: (node) => roles.get(node),
      speech: () => this.voices.map(({ voice }) => voice?.ledger.state).find((state) => state !== 'idle') ?? 'idle',
      onEnd: (turn, outcome) => this.onTurnEnd(turn, outcome),
    });
    this.context = {
      app,
      variables,
      startHost,
      speaker,
      graphId: randomUUID(),
      router: this.router,
      emit: this.emit,
      isSilenced: () => this.conversation.silenced,
      onReplaced: (slot) => {
        this.conversation.onReplaced(slot.name);
        this.caller?.onReplaced(slot);
      },
    };
    this.startedGraphs = new StartedGraphs(this.context);
    this.router.attach(this.startedGraphs);
  }

  /** Resolves when every node has started or failed, and the user has joined. */
  async start(): Promise<void> {
    const { edges } = this.graph.flat;
    const nodes = this.planned.map(({ node: { role }, spec: { name, addon, standIn } }) => ({
      name,
      addon,
      role,
      standIn,
    }));
    const keys = edges.map(({ from, to, kind, name }) => ({ from, to, kind, name }));
    this.emit({ type: 'run', state: 'starting', target: 'embedded', graph: this.graph.name, nodes, edges: keys });
    for (const { node, spec } of this.planned) {
      const member =
        spec.standIn === 'transport'
          ? new Transport(node, this.router, this.conversation)
          : new Slot(spec, node.role, this.context);
      if (member instanceof Slot) this.slots.set(node.name, member);
      else this.transports.push(member);
      this.router.attach(member);
    }
    this.announceTransports('running');

    const slots = [...this.slots.values()];
    await within(START_LIMIT_MS, Promise.allSettled(slots.map(({ active }) => active.started)));
    if (this.stopping) return;
    for (const { name: node } of slots.filter(({ active }) => active.state === 'starting')) {
      const text = `${node} has not started after ${START_LIMIT_MS / 1000} s. The agent goes on without waiting for it.`;
      this.emit({ type: 'log', node, level: 'warn', category: 'launch', text });
    }
    this.emit({ type: 'run', state: 'running' });

    this.caller = new Caller(this.context, this.graph, this.conversation, this.transports, slots);
    const greets = ({ spec, active }: Slot): unknown =>
      active.state === 'running' &&
      (spec.property.greeting ?? this.context.app.addons.get(spec.addon)?.defaults.greeting);
    const promised = this.caller.join() && slots.some(greets);
    this.greeting = this.conversation.awaitGreeting(promised ? GREETING_MS.promised : GREETING_MS.otherwise);
  }

  async idle(): Promise<void> {
    await this.greeting;
    await this.conversation.idle();
  }

  async say(text: string): Promise<TurnResult> {
    const caller = this.assertRunning();
    // Some controllers end a request only when a voice detector hears the user, which a typed line passes by.
    if (this.requestLeftOpen && caller.takesTypedText() && text.trim()) this.flushVoices();
    return caller.say(text);
  }

  async sayAudio(audio: Audio): Promise<TurnResult> {
    return this.assertRunning().sayAudio(audio);
  }

  pushMicrophone(audio: Audio): void {
    this.caller?.push(audio);
  }

  async stopSpeaking(): Promise<void> {
    this.conversation.cutOff('stopped');
  }

  async retrySpeech(number: number): Promise<TurnResult> {
    this.assertRunning();
    const texts = this.conversation.replies.get(number);
    const [slot] = this.voices;
    if (!texts || !slot) throw new UserError(`Turn ${number} has no reply to speak again.`);
    this.conversation.cutOff('stopped');
    if (slot.active.state === 'failed') await slot.restart();
    this.flushVoices();
    const turn = this.conversation.begin(number);
    turn.texts = [...texts];
    const request = { request_id: `retry-${randomUUID()}`, metadata: { session_id: '0', turn_id: number } };
    for (const [index, text] of texts.entries()) {
      const input = { ...request, text, text_input_end: index === texts.length - 1 };
      this.router.send(PATCHBAY, packetOf('data', 'tts_text_input', input, slot.name));
    }
    return turn.result.promise;
  }

  async swap({ node, addon, property, when }: SwapRequest): Promise<void> {
    const { app } = this.context;
    const slot = this.slot(node);
    if (!app.addons.has(addon)) throw new UserError(`The app has no addon named ${addon}.`);
    const written = nodeNamed(this.graph, node);
    // The file's own settings come back with its addon, also for a node that began as a stand-in.
    const specs: (NodeSpec | undefined)[] = [slot.spec, slot.warm?.spec, slot.original, written];
    const known = specs.find((spec) => spec?.addon === addon);
    const settings = property ?? known?.property ?? carryOver(app, { ...written, ...slot.spec }, addon);
    const standIn = known?.standIn ?? standInByNature(addon);
    await slot.swap({ name: node, addon, property: settings, place: written.place, standIn }, when);
  }

  async swapBack(node: string): Promise<void> {
    const slot = this.slot(node);
    if (!slot.previous) throw new UserError(`${node} has not been swapped, so there is nothing to go back to.`);
    await slot.swap(slot.previous, 'now');
  }

  async revert(node: string): Promise<void> {
    const slot = this.slot(node);
    await slot.swap(slot.original, 'now');
  }

  keep(node: string): void {
    const slot = this.slot(node);
    slot.original = slot.spec;
  }

  swaps(): ActiveSwap[] {
    return [...this.slots.values()]
      .filter(({ spec, original }) => !sameSpec(spec, original))
      .map(({ name, spec, original, warm }) => ({
        node: name,
        addon: spec.addon,
        property: spec.property,
        original: original.addon,
        warm: warm?.addon,
      }));
  }

  async restartNode(node: string): Promise<void> {
    await this.slot(node).restart();
  }

  async send({ to, kind, name, property }: ManualMessage): Promise<void> {
    this.assertRunning();
    nodeNamed(this.graph, to);
    this.router.send(PATCHBAY, packetOf(kind, name, property, to));
  }

  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  refresh(app: AgentOptions['app'], variables: AgentOptions['variables']): void {
    Object.assign(this.context, { app, variables });
  }

  private readonly emit = (event: RunEventBody): void => {
    if (event.type === 'message') this.conversation.onMessage(event);
    this.options.onEvent({ ...event, t: performance.now() - this.began });
    if (event.type === 'node') this.conversation.onNode(event);
  };

  private get voices(): Slot[] {
    return [...this.slots.values()].filter(({ voice }) => voice);
  }

  private assertRunning(): Caller {
    if (this.stopping || !this.caller) throw new UserError('The agent has stopped.');
    return this.caller;
  }

  private slot(node: string): Slot {
    this.assertRunning();
    const slot = this.slots.get(nodeNamed(this.graph, node).name);
    if (!slot)
      throw new UserError(`${node} is your microphone and speaker here, so it cannot be replaced or restarted.`);
    return slot;
  }

  private flushVoices(): void {
    this.requestLeftOpen = false;
    for (const { name } of this.voices)
      this.router.send(PATCHBAY, packetOf('data', 'tts_flush', { flush_id: randomUUID() }, name));
  }

  private onTurnEnd({ asked, pending }: Turn, outcome: TurnOutcome): void {
    // After a barge-in the controller decides what is flushed.
    if (outcome === 'interrupted') return;
    if (outcome === 'stopped' || outcome === 'deadline') {
      this.flushVoices();
      if (asked && pending.size > 0)
        this.router.send(PATCHBAY, packetOf('cmd', 'abort', { request_id: asked.requestId }, asked.node));
    }
    this.requestLeftOpen = this.voices.some(({ voice }) => voice?.ledger.state === 'open');
    for (const slot of this.slots.values()) slot.settle();
  }

  private announceTransports(state: 'running' | 'stopped'): void {
    for (const { name, addon, standIn } of this.transports)
      this.emit({ type: 'node', name, addon, standIn, role: 'transport', state });
  }

  private async shutDown(): Promise<void> {
    this.emit({ type: 'run', state: 'stopping' });
    this.conversation.close();
    this.caller?.leave();
    await Promise.all([...this.slots.values()].map((slot) => slot.stop()));
    await this.startedGraphs.close();
    this.router.close();
    this.announceTransports('stopped');
    this.emit({ type: 'run', state: 'stopped' });
  }
}
