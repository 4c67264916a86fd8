import type { Turn } from '../../../shared/conversation/turn';
import type { App, Graph } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import type { RunEventBody, RunGraph, TurnOutcome } from '../../../shared/model/run-events';
import type { SwapRequest } from '../../../shared/model/run-requests';
import type { OutOfDate } from '../../../shared/model/run-status';
import type { Variables } from '../../../shared/model/variables';
import type { StartHost } from '../../hosts/start-host';
import { deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import type { AgentOptions } from '../../runner/agent';
import { EmbeddedAgent } from '../../runner/embedded-agent';
import { ON_START_PATIENCE_MS } from '../../runner/nodes/instance';
import { sameSpec } from '../../runner/nodes/spec';
import { outOfDateOnTen } from '../out-of-date';
import type { BridgeWatch, EmitRunEvent, TenSession } from '../session';
import type { Link } from './listen';
import { withoutBridge } from './placement';
import type { FromBridge } from './protocol';
import type { TenSide } from './ten-side';
import { UnspokenText } from './unspoken-text';

const PING_MS = 1000;
/** An agent that Patchbay did not start takes its nodes back when Patchbay has been silent for so long. */
const PATIENCE_S = 5;
/** A voice that was swapped in counts as hung when it has had words for so long. */
const MUTE_S = 10;
/** The bridge may call a moment before the other Python nodes have made themselves known to it. */
const SHOW_UP_MS = 2000;
/** An app that has crashed drops the connection before its last output has been read. */
const EXIT_MS = 5000;

/** This is what a way of starting or finding the agent is handed. */
export interface Reach extends BridgeWatch {
  /** Takes the app's own log and what it tells of the nodes. */
  emit: EmitRunEvent;
  onLink(link: Link): void;
  signal: AbortSignal;
}

/** An agent on TEN's runtime that Patchbay watches through the bridge, and for some of whose nodes it answers. */
export class BridgedAgent extends EmbeddedAgent {
  private readonly calledOff = new AbortController();
  private readonly linked = deferred<Link>();
  private readonly lost = deferred<string | undefined>();
  private readonly lentUp = deferred();
  private readonly pythonSeen = deferred();
  private readonly lentStarting: Set<string>;
  private readonly toldLost = new Set<string>();
  private readonly unspoken = new UnspokenText();
  private link?: Link;
  private pingedAt = 0;
  private session?: Promise<TenSession>;
  private ticker?: NodeJS.Timeout;
  private crash?: string;
  private saidBye = false;
  private stopWanted = false;
  private dropped = 0;

  constructor(
    options: AgentOptions,
    graph: Graph,
    startHost: StartHost,
    private readonly ten: TenSide,
  ) {
    super(options, graph, startHost, ten);
    ten.context = this.context;
    this.lentStarting = new Set(ten.connection.lent);
  }

  /** Resolves when the agent is up. Rejects, leaving nothing of Patchbay's running, when it does not come up. */
  async startWith(reach: (given: Reach) => Promise<TenSession>, warnings: string[]): Promise<void> {
    const { target } = this.options;
    const graph = this.running.graph.name;
    this.emit({ type: 'run', state: 'starting', target, graph, bridged: true, ...this.describe() });
    for (const text of warnings) this.tell('warn', text);
    this.startNodes();
    this.session = reach({
      emit: (event) => this.onOutput(event),
      onLink: (link) => this.onLink(link),
      up: this.waitUntilUp(),
      lost: this.lost.promise,
      awaited: () => this.link && this.startingNodes(),
      signal: this.calledOff.signal,
    });
    const session = await this.session.catch(async (error: unknown) => {
      await this.end(errorMessage(error));
      throw error;
    });
    void session.ended.then((failure) => this.end(failure));
    void this.lost.promise.then((why) => within(EXIT_MS, session.ended).then(() => this.end(why)));
    this.tellUnseen();
    await this.letUserJoin(this.running.transports.length === 0);
  }

  override async swap(request: SwapRequest): Promise<void> {
    const { name, role } = this.slot(request.node);
    const { connection } = this.ten;
    if (role === 'transport') throw new UserError(`${name} carries the call, so it cannot be replaced while it runs.`);
    if (!connection.seen.has(name)) {
      const why = this.link?.about.notice ?? `The bridge can reach only Python nodes, and ${name} is not one.`;
      const restart = this.options.target === 'app' ? ' A launch without the bridge swaps it by a restart.' : '';
      throw new UserError(`${name} cannot be swapped while it runs. ${why}${restart}`);
    }
    if (this.context.app.addons.has(request.addon)) connection.hold(name);
    await super.swap(request);
  }

  override async restartNode(node: string): Promise<void> {
    const { spec } = this.slot(node);
    const own = this.ten.placement.native.includes(node) ? this.ten.ownSpec(node) : undefined;
    if (own && sameSpec(spec, own)) throw new UserError(`TEN cannot restart ${node} alone. Run the agent again.`);
    await super.restartNode(node);
  }

  override async stopSpeaking(): Promise<void> {
    this.stopWanted = true;
    await super.stopSpeaking().finally(() => (this.stopWanted = false));
  }

  override async refresh(app: App, variables: Variables): Promise<OutOfDate | undefined> {
    Object.assign(this.context, { app, variables });
    const now = app.graphs.find(({ name }) => name === this.running.graph.name);
    return outOfDateOnTen(this.options, this.running.graph, now && withoutBridge(now), variables);
  }

  override stop(): Promise<void> {
    return this.end(undefined);
  }

  /** Watching must not change the agent, so only the user's own Stop silences it. */
  protected override onTurnEnd(turn: Turn, outcome: TurnOutcome): void {
    const watchedOnly = outcome === 'deadline' || (outcome === 'stopped' && !this.stopWanted);
    super.onTurnEnd(turn, watchedOnly ? 'silent' : outcome);
  }

  protected override onEvent(event: RunEventBody): void {
    this.unspoken.read(event);
    if (event.type !== 'node' || event.state !== 'failed') return;
    queueMicrotask(() => this.takeBack(event.name, `${event.addon} has failed`));
  }

  /** A node that was swapped in must not leave the agent mute, so its own comes back. */
  private takeBack(name: string, why: string): void {
    const own = this.ten.ownSpec(name);
    const slot = this.running.slots.get(name);
    if (!own || !slot || sameSpec(slot.spec, own) || this.stopping) return;
    this.tell('warn', `${why}, so ${own.addon} takes ${name} back.`);
    slot.fallBackTo(own);
  }

  /** The bridge has given up on a Patchbay that was frozen or asleep, and what it had queued by then is stale. */
  private endIfAway(): void {
    const awayS = (performance.now() - this.pingedAt) / 1000;
    if (this.options.target === 'app' || awayS < PATIENCE_S) return;
    void this.end(
      `Patchbay was held up for ${Math.round(awayS)} s, so the agent has gone on without it, in its own voice.`,
    );
  }

  private end(failure: string | undefined): Promise<void> {
    this.stopping ??= (async () => {
      if (failure === undefined) this.emit({ type: 'run', state: 'stopping' });
      else this.conversation.read({ type: 'run', state: 'stopping' });
      this.calledOff.abort();
      clearInterval(this.ticker);
      // An agent that goes on must have its nodes back before Patchbay's take their time to stop.
      if (this.options.target !== 'app') this.link?.close();
      await this.stopNodes();
      this.link?.close();
      const session = await this.session?.catch(() => undefined);
      await session?.stop().catch((error: unknown) => this.tell('warn', errorMessage(error)));
      this.emit(failure ? { type: 'run', state: 'failed', error: failure } : { type: 'run', state: 'stopped' });
    })();
    return this.stopping;
  }

  private tell(level: 'info' | 'warn', text: string): void {
    this.emit({ type: 'log', level, category: 'launch', text });
  }

  private describe(): RunGraph {
    const described = this.running.describe();
    const { seen } = this.ten.connection;
    const nodes = described.nodes.map((node) => (this.link && !seen.has(node.name) ? { ...node, unseen: true } : node));
    return { ...described, nodes };
  }

  private tellUnseen(): void {
    const described = this.describe();
    const names = described.nodes.filter(({ unseen }) => unseen).map(({ name }) => name);
    if (names.length === 0) return;
    this.emit({ type: 'graph', ...described });
    this.tell('info', this.link?.about.notice ?? 'The bridge sees only Python nodes.');
    this.tell('info', `Messages of ${names.join(', ')} show only where a node that it sees is at the other end.`);
  }

  private startingNodes(): string[] {
    const { slots } = this.running;
    const starting = this.ten.placement.native.filter((name) => slots.get(name)?.active.state === 'starting');
    return [...starting, ...this.lentStarting];
  }

  private async waitUntilUp(): Promise<void> {
    const link = await this.linked.promise;
    const { ten, running } = this;
    await this.lentUp.promise;
    ten.connection.open(link);
    await within(SHOW_UP_MS, this.pythonSeen.promise);
    const slots = ten.placement.native.flatMap((name) => running.slots.get(name) ?? []);
    // Only the log tells when a node has started that the bridge cannot see, and only a launch has the log.
    const known = slots.filter(({ name }) => this.options.target === 'app' || ten.connection.seen.has(name));
    await Promise.all(
      known.map(({ role, active }) => {
        // A node that fails ends the app, and that is what gets reported.
        const started = active.started.catch(() => deferred().promise);
        return role === 'realtime' ? within(ON_START_PATIENCE_MS.realtime, started) : started;
      }),
    );
    for (const { name } of slots) ten.setState(name, 'running');
  }

  private noteProgress(): void {
    if (this.lentStarting.size === 0) this.lentUp.resolve();
    const { app } = this.context;
    const python = this.running.graph.flat.nodes.filter(({ addon }) => app.addons.get(addon)?.language === 'python');
    if (python.every(({ name }) => this.ten.connection.seen.has(name))) this.pythonSeen.resolve();
  }

  private onLink(link: Link): void {
    if (this.link || this.stopping) {
      link.close();
      return;
    }
    this.link = link;
    this.pingedAt = performance.now();
    const launched = this.options.target === 'app';
    for (const name of Object.keys(link.about.nodes)) this.ten.connection.seen.add(name);
    link.onFrame = (frame, body) => {
      try {
        this.endIfAway();
        if (!this.stopping) this.onFrame(frame, body);
      } catch (error) {
        this.tell('warn', `Patchbay could not read a ${frame.op} frame from the bridge: ${errorMessage(error)}`);
      }
    };
    link.post({ op: 'join', logs: !launched, patienceS: launched ? undefined : PATIENCE_S });
    this.ticker = setInterval(() => this.tick(), PING_MS);
    void link.closed.then(() => {
      this.endIfAway();
      const dropped =
        'The bridge has dropped the connection. The agent has crashed, or its log says what else happened.';
      this.lost.resolve(this.crash ?? (this.saidBye ? undefined : dropped));
    });
    this.noteProgress();
    this.linked.resolve(link);
  }

  private tick(): void {
    this.endIfAway();
    this.pingedAt = performance.now();
    this.link?.post({ op: 'ping' });
    for (const name of this.unspoken.olderThan(MUTE_S * 1000))
      this.takeBack(name, `${this.running.slots.get(name)?.addon} has made no sound for ${MUTE_S} s`);
    if (this.startingNodes().length > 0) return;
    for (const { from, to, kind, name } of this.ten.router.inFlight.takeLost()) {
      const text = `TEN did not deliver ${kind} ${name} from ${from} to ${to}, though it is shown as sent. The graph that runs may differ from the one that is open.`;
      if (this.toldLost.size < this.toldLost.add(text).size) this.tell('warn', text);
    }
  }

  /** The log tells of the nodes as TEN has them, where a lent one is the bridge. */
  private onOutput(event: RunEventBody): void {
    if (event.type !== 'node') this.emit(event);
    else if (event.state === 'failed' || event.state === 'running')
      this.ten.setState(event.name, event.state, event.error);
  }

  private onFrame(frame: FromBridge, body: Uint8Array): void {
    const { ten } = this;
    switch (frame.op) {
      case 'node':
        ten.connection.seen.add(frame.name);
        ten.setState(frame.name, frame.state);
        if (frame.state === 'running') this.lentStarting.delete(frame.name);
        this.noteProgress();
        break;
      case 'kept':
        ten.onKept(frame, body);
        break;
      case 'answer':
        ten.connection.onAnswer(frame, body);
        break;
      case 'log':
        this.onLog(frame);
        break;
      case 'dropped':
        this.dropped += frame.count;
        ten.router.inFlight.clear();
        this.tell(
          'warn',
          `Patchbay fell behind, so the bridge has left out ${this.dropped} reports so far. The agent lost nothing.`,
        );
        break;
      case 'bye':
        this.saidBye = true;
        break;
      default:
        ten.router.read(frame, body);
    }
  }

  private onLog({ node, level, text, category }: Extract<FromBridge, { op: 'log' }>): void {
    this.emit({ type: 'log', node: node || undefined, level, category: category ?? undefined, text });
    if (!text.startsWith('Uncaught exception')) return;
    const [first = '', ...rest] = text.split('\n');
    this.crash = `${node} crashed. ${first.trim()}`;
    this.ten.setState(node, 'failed', { message: this.crash, traceback: rest.join('\n').replace(/^traceback: /, '') });
  }
}
