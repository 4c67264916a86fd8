import { randomUUID } from 'node:crypto';
import type { Turn } from '../../shared/conversation/turn';
import { carryOver } from '../../shared/edit/carry-over';
import type { App, Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { MESSAGE } from '../../shared/model/message-names';
import type { Audio, MessageEvent, RunEventBody, TurnOutcome, TurnResult } from '../../shared/model/run-events';
import type { ActiveSwap, ManualMessage, SwapRequest } from '../../shared/model/run-requests';
import type { OutOfDate } from '../../shared/model/run-status';
import type { Variables } from '../../shared/model/variables';
import type { StartHost } from '../hosts/start-host';
import { within } from '../platform/within';
import type { Agent, AgentOptions } from './agent';
import { Conversation } from './conversation';
import { type NodeSpec, sameSpec } from './nodes/spec';
import { StartedGraphs } from './nodes/started-graphs';
import { nodeNamed } from './plan-nodes';
import { PATCHBAY, packetOf } from './router/packet';
import { Router } from './router/router';
import { RunningGraph } from './running-graph';
import { standInByNature } from './stand-ins';
import { type Slot, type SlotContext, START_LIMIT_MS } from './swap/slot';
import { Caller } from './transport/caller';

const DEADLINE_MS = 20_000;
/** This is how long a greeting is waited for, when the settings promise one and when they do not. */
const GREETING_MS = { promised: 5000, otherwise: 500 };

/** This is what differs when some of the graph runs inside TEN's runtime. */
export interface TenParts extends Pick<SlotContext, 'createInTen'> {
  inTen: string[];
  createRouter(report: (event: MessageEvent) => void): Router;
}

/** A graph that runs in host processes, with Patchbay routing between them. */
export class EmbeddedAgent implements Agent {
  private readonly began = performance.now();
  protected readonly running: RunningGraph;
  private readonly router: Router;
  protected readonly conversation: Conversation;
  protected readonly context: SlotContext;
  private readonly startedGraphs: StartedGraphs;
  /** The caller exists from the moment that the user joins. */
  private caller?: Caller;
  private greeting?: Promise<void>;
  protected stopping?: Promise<void>;

  constructor(
    protected readonly options: AgentOptions,
    graph: Graph,
    startHost: StartHost,
    ten?: TenParts,
  ) {
    const { app, variables, realTime, turnDeadlineMs = DEADLINE_MS } = options;
    this.router = ten?.createRouter(this.emit) ?? new Router([], this.emit);
    this.conversation = new Conversation({
      deadlineMs: turnDeadlineMs,
      realTime,
      judge: options.judge,
      emit: this.report,
      onEnd: (turn, { outcome }) => this.onTurnEnd(turn, outcome),
    });
    this.context = {
      app,
      variables,
      startHost,
      conversation: this.conversation,
      graphId: randomUUID(),
      router: this.router,
      emit: this.emit,
      onReplaced: (slot) => this.caller?.onReplaced(slot),
      createInTen: ten?.createInTen,
    };
    this.running = new RunningGraph(graph, { ...options, inTen: ten?.inTen }, this.context);
    this.startedGraphs = new StartedGraphs(this.context);
    this.router.attach(this.startedGraphs);
  }

  /** Resolves when every node has started or failed, and the user has joined. */
  async start(): Promise<void> {
    const { running } = this;
    this.emit({ type: 'run', state: 'starting', target: 'embedded', graph: running.graph.name, ...running.describe() });
    this.startNodes();
    await this.letUserJoin();
  }

  protected startNodes(): void {
    this.running.start();
    this.announceTransports('running');
  }

  /** With `sharesMicrophone`, the transport is a real one that somebody else may be speaking into. */
  protected async letUserJoin(sharesMicrophone = false): Promise<void> {
    const { running } = this;
    const slots = [...this.running.slots.values()];
    await within(START_LIMIT_MS, Promise.allSettled(slots.map(({ active }) => active.started)));
    if (this.stopping) return;
    for (const { name: node } of slots.filter(({ active }) => active.state === 'starting')) {
      const text = `${node} has not started after ${START_LIMIT_MS / 1000} s. The agent goes on without waiting for it.`;
      this.emit({ type: 'log', node, level: 'warn', category: 'launch', text });
    }
    this.emit({ type: 'run', state: 'running' });

    this.caller = new Caller(this.context, running, (text) => this.say(text), sharesMicrophone);
    const greets = running.greeters().some((name) => running.slots.get(name)?.active.state === 'running');
    const promised = this.caller.join() && greets;
    this.greeting = this.conversation.awaitGreeting(promised ? GREETING_MS.promised : GREETING_MS.otherwise);
  }

  async idle(): Promise<void> {
    await this.greeting;
    await this.conversation.idle();
  }

  async say(text: string): Promise<TurnResult> {
    const caller = this.assertRunning();
    // Some controllers end a request only when a voice detector hears the user, which a typed line passes by.
    if (this.conversation.state.requestLeftOpen && caller.takesTypedText() && text.trim()) this.flushVoices();
    return caller.say(text);
  }

  async sayAudio(audio: Audio): Promise<TurnResult> {
    return this.assertRunning().sayAudio(audio);
  }

  pushMicrophone(audio: Audio): void {
    this.caller?.push(audio);
  }

  async stopSpeaking(): Promise<void> {
    this.conversation.read({ type: 'stop' });
  }

  async retrySpeech(number: number): Promise<TurnResult> {
    this.assertRunning();
    const texts = this.conversation.state.replies.get(number);
    const slot = this.voices.find(({ name }) => this.conversation.state.path.voices.includes(name));
    if (!texts || !slot) throw new UserError(`Turn ${number} has no reply to speak again.`);
    this.conversation.read({ type: 'stop' });
    if (slot.active.state === 'failed') await slot.restart();
    this.flushVoices();
    const result = this.conversation.begin({ type: 'retry', turn: number });
    const request = { request_id: `retry-${randomUUID()}`, metadata: { session_id: '0', turn_id: number } };
    for (const [index, text] of texts.entries()) {
      const input = { ...request, text, text_input_end: index === texts.length - 1 };
      this.router.send(PATCHBAY, packetOf('data', MESSAGE.ttsText, input, slot.name));
    }
    return result;
  }

  async swap({ node, addon, property, when }: SwapRequest): Promise<void> {
    const { app } = this.context;
    const slot = this.slot(node);
    if (!app.addons.has(addon)) throw new UserError(`The app has no addon named ${addon}.`);
    const written = nodeNamed(this.running.graph, node);
    // The file's own settings come back with its addon, also for a node that began as a stand-in.
    const specs: (NodeSpec | undefined)[] = [slot.spec, slot.warm?.spec, slot.original, written];
    const known = specs.find((spec) => spec?.addon === addon);
    const settings = property ?? known?.property ?? carryOver(app, { ...written, ...slot.spec }, addon);
    const standIn = known?.standIn ?? standInByNature(addon);
    const { dummies } = slot.spec;
    await slot.swap({ name: node, addon, property: settings, place: written.place, standIn, dummies }, when);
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
    return [...this.running.slots.values()]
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
    nodeNamed(this.running.graph, to);
    this.router.send(PATCHBAY, packetOf(kind, name, property, to));
  }

  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  async refresh(app: App, variables: Variables): Promise<OutOfDate | undefined> {
    const caller = this.assertRunning();
    Object.assign(this.context, { app, variables });
    const graph = app.graphs.find(({ name }) => name === this.running.graph.name);
    const { newEdges, outOfDate } = graph
      ? this.running.follow(graph)
      : { newEdges: [], outOfDate: { why: 'graph-gone' as const } };
    caller.onRewired(newEdges);
    // A node that fails to restart is marked by its own event.
    await within(
      DEADLINE_MS,
      Promise.allSettled([...this.running.slots.values()].map((slot) => slot.followVariables())),
    );
    return outOfDate;
  }

  protected readonly report = (event: RunEventBody): void => {
    this.options.onEvent({ ...event, t: performance.now() - this.began });
  };

  protected readonly emit = (event: RunEventBody): void => {
    // A turn starts before its first message, but a node has failed before the turn that it ends.
    if (event.type !== 'message') this.report(event);
    this.conversation.read(event);
    if (event.type === 'message') this.report(event);
    this.onEvent?.(event);
  };

  protected onEvent?(event: RunEventBody): void;

  private get voices(): Slot[] {
    return [...this.running.slots.values()].filter(({ role }) => role === 'tts');
  }

  private assertRunning(): Caller {
    if (this.stopping || !this.caller) throw new UserError('The agent has stopped.');
    return this.caller;
  }

  protected slot(node: string): Slot {
    this.assertRunning();
    const slot = this.running.slots.get(nodeNamed(this.running.graph, node).name);
    if (!slot)
      throw new UserError(`${node} is your microphone and speaker here, so it cannot be replaced or restarted.`);
    return slot;
  }

  private flushVoices(): void {
    for (const { name } of this.voices)
      this.router.send(PATCHBAY, packetOf('data', MESSAGE.ttsFlush, { flush_id: randomUUID() }, name));
  }

  protected onTurnEnd({ asked, pending }: Turn, outcome: TurnOutcome): void {
    // After a barge-in the controller decides what is flushed.
    if (outcome === 'interrupted') return;
    if (outcome === 'stopped' || outcome === 'deadline') {
      this.flushVoices();
      if (asked && pending.size > 0)
        this.router.send(PATCHBAY, packetOf('cmd', MESSAGE.abort, { request_id: asked.requestId }, asked.node));
    }
    for (const slot of this.running.slots.values()) slot.settle();
  }

  private announceTransports(state: 'running' | 'stopped'): void {
    for (const { name, addon, standIn } of this.running.transports)
      this.emit({ type: 'node', name, addon, standIn, role: 'transport', state });
  }

  protected async stopNodes(): Promise<void> {
    await Promise.all([this.caller?.leave(), this.running.stop()]);
    await this.startedGraphs.close();
    this.router.close();
    this.announceTransports('stopped');
  }

  private async shutDown(): Promise<void> {
    this.emit({ type: 'run', state: 'stopping' });
    await this.stopNodes();
    this.emit({ type: 'run', state: 'stopped' });
  }
}
