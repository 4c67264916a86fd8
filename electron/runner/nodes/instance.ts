import path from 'node:path';
import type { Api } from '../../../shared/model/api';
import type { App } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import type { JsonText } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { NodeState, StandInKind } from '../../../shared/model/run-events';
import { settingsOf } from '../../../shared/model/settings';
import type { Variables } from '../../../shared/model/variables';
import type { Host } from '../../hosts/host';
import { ENDS_THE_APP, type FromHost, type Stage, type WireError, type WireResult } from '../../hosts/protocol';
import type { StartHost } from '../../hosts/start-host';
import { type Deferred, deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import type { Reply } from '../router/command';
import { type Drop, Packet, resultOf, type Sender } from '../router/packet';
import type { Router } from '../router/router';
import type { Failure, InstanceListener, NodeInstance } from './node-instance';
import { checkChange, effectiveSettings, type Settings, UnsetVariableError } from './settings';
import type { NodeSpec } from './spec';
import { dummyVariables, variablesDiffer } from './variables';

const STOP_LIMIT_MS = 3000;
/** Some extensions do their work inside `on_start` and never return from it, as TEN's realtime models do. */
export const ON_START_PATIENCE_MS = { realtime: 3000, other: 10_000 };
const MAX_QUEUED = 12_800;
const LAST_LINES = 20;
const TRIGGER = 'ten:trigger_life_cycle';

export interface RunContext {
  app: App;
  variables: Variables;
  graphId: string;
  router: Router;
  startHost: StartHost;
}

/** One extension in one host process, taken through TEN's lifecycle. */
export class Instance implements NodeInstance {
  readonly name: string;
  readonly addon: string;
  readonly standIn?: StandInKind;
  readonly api?: Api;
  readonly dummies?: string[];
  state: NodeState = 'starting';
  failure?: Failure;
  readonly owed = new Map<number, string>();
  readonly started: Promise<void>;

  /** The run's variables as they were when it started. */
  private readonly variables: Variables;
  private readonly ready = deferred();
  private readonly atWork = deferred();
  private readonly stages = new Map<string, Deferred<JsonText | undefined>>();
  private readonly lastLines: string[] = [];
  private readonly asides: ((result: Packet<WireResult>) => void)[] = [];
  private hosting?: Promise<Host>;
  private host?: Host;
  private settings?: Settings;
  /** This holds what arrives before `on_init` is done. */
  private early: [Packet, number?][] | undefined = [];
  private closing = false;
  private stopping?: Promise<void>;

  constructor(
    readonly spec: NodeSpec,
    private readonly context: RunContext,
    private readonly listener: InstanceListener,
  ) {
    this.name = spec.name;
    this.addon = spec.addon;
    this.standIn = spec.standIn;
    this.api = context.app.addons.get(spec.addon)?.api;
    this.variables = context.variables;
    const dummies = spec.dummies ? dummyVariables(settingsOf(context.app, spec), this.variables) : {};
    if (Object.keys(dummies).length > 0) this.dummies = Object.keys(dummies);
    this.started = this.ready.promise;
    Promise.resolve()
      .then(() => this.start({ ...this.variables, ...dummies }))
      .catch((error: unknown) => {
        const unsetVariable = error instanceof UnsetVariableError ? error.variable : undefined;
        this.fail({ message: errorMessage(error), unsetVariable });
      });
  }

  get pathTimeoutMs(): number | undefined {
    return this.settings?.pathTimeoutMs;
  }

  get outdated(): boolean {
    const { app, variables } = this.context;
    return variablesDiffer(settingsOf(app, this.spec), this.variables, variables);
  }

  refuse({ wire }: Packet): Drop | undefined {
    if (this.closing)
      return { reason: 'node-down', detail: `${this.name} has ${this.failure ? 'failed' : 'stopped'}.` };
    const full = this.host?.isBacklogged() || (this.early?.length ?? 0) >= MAX_QUEUED;
    return full && wire.kind !== 'cmd'
      ? { reason: 'node-down', detail: `${this.name} is not reading its messages.` }
      : undefined;
  }

  deliver(packet: Packet, _from: Sender, ref?: number): void {
    if (ref !== undefined) this.owed.set(ref, packet.wire.name);
    if (this.early) this.early.push([packet, ref]);
    else if (ref !== undefined && packet.wire.name === TRIGGER) void this.trigger(packet.property.stage, ref);
    else this.host?.post({ op: 'message', message: packet.wire, ref }, packet.body);
  }

  ask(packet: Packet, onResult: (result: Packet<WireResult>) => void): void {
    // The router's refs are positive.
    const ref = -this.asides.push(onResult);
    this.host?.post({ op: 'message', message: packet.wire, ref }, packet.body);
  }

  abort(cause: string): void {
    this.fail({ message: `${cause} ${ENDS_THE_APP}` });
  }

  /** Resolves when its process has ended. */
  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  private async start(variables: Variables): Promise<void> {
    const { app, graphId, startHost } = this.context;
    const addon = app.addons.get(this.addon);
    if (!addon) throw new UserError(`The addon ${this.addon} is not in this app. Install it, or use a stand-in.`);
    if (addon.broken) throw new UserError(`The addon ${this.addon} cannot be read: ${addon.broken}`);
    const sources = { app, addon, own: this.spec.property, place: this.spec.place, variables };
    this.settings = effectiveSettings(sources);
    if (this.stopping) return;

    this.hosting = startHost(app, addon, variables, {
      onFrame: (frame, body) => {
        try {
          this.onFrame(frame, body);
        } catch (error) {
          // Such as a payload nested too deep to check. It must not take the other nodes with it.
          this.fail({ message: `It sent something that cannot be routed: ${errorMessage(error)}` });
        }
      },
      onOutput: (text, stream) => {
        if (stream === 'stderr' && this.lastLines.push(text) > LAST_LINES) this.lastLines.shift();
        this.listener.onLog({ type: 'log', node: this.name, level: 'info', category: stream, text });
      },
      onExit: (ending) =>
        this.fail({ message: `Its process ${ending}.`, traceback: this.lastLines.join('\n') || undefined }),
    });
    this.host = await this.hosting;
    const appDir = app.snapshot.root;
    const created = this.expect('create');
    this.host.post({
      op: 'create',
      node: this.context.router.addresses.nameOf(this.name),
      addon: addon.name,
      addonDir: path.resolve(appDir, addon.folder),
      appDir,
      graphId,
    });
    await created;
    if (this.stopping) return;
    const configured = await this.stage('configure');
    if (configured) this.settings = effectiveSettings({ ...sources, configured });
    if (this.stopping) return;
    await this.stage('init', this.settings.json);
    if (this.stopping) return;

    const early = this.early ?? [];
    this.early = undefined;
    for (const [packet, ref] of early) this.deliver(packet, this, ref);
    if (!this.settings.manualStages.includes('start')) {
      const patience = ON_START_PATIENCE_MS[addon.role === 'realtime' ? 'realtime' : 'other'];
      await within(patience, Promise.race([this.stage('start'), this.atWork.promise]));
    }
    if (this.stopping || this.failure) return;
    this.state = 'running';
    this.listener.onState(this);
    this.ready.resolve();
  }

  private expect(stage: string): Promise<JsonText | undefined> {
    const done = deferred<JsonText | undefined>();
    this.stages.set(stage, done);
    if (this.failure) done.reject(new UserError(this.failure.message));
    return done.promise;
  }

  /** Each stage runs once, however often it is asked for. */
  private stage(stage: Stage, property?: JsonText): Promise<JsonText | undefined> {
    const begun = this.stages.get(stage)?.promise;
    if (begun) return begun;
    const done = this.expect(stage);
    this.host?.post({ op: 'stage', stage, property });
    return done;
  }

  private async trigger(stage: unknown, ref: number): Promise<void> {
    const held = (stage === 'start' || stage === 'stop') && this.settings?.manualStages.includes(stage);
    if (held) await this.stage(stage).catch(() => undefined);
    this.owed.delete(ref);
    const result = held
      ? resultOf('ok', 'Life cycle triggered successfully')
      : resultOf('error', `${this.name} does not wait for a trigger of that stage.`);
    this.context.router.answer(this, ref, result);
  }

  private onFrame(frame: FromHost, body: Uint8Array): void {
    const acknowledge = (id: number | undefined, error: WireError | undefined): void => {
      if (id !== undefined) this.host?.post({ op: 'ack', id, error });
    };
    if (frame.op === 'send') {
      const { message, id, stream = false } = frame;
      if (message.name === MESSAGE.realtimeReady) this.atWork.resolve();
      const reply: Reply | undefined =
        message.kind === 'cmd' && id !== undefined
          ? {
              stream,
              onResult: (result, completed) =>
                this.host?.post({ op: 'result', id, result: result.wire, completed }, result.body),
            }
          : undefined;
      const error = this.listener.onSend(this, new Packet(message, body), reply);
      if (error || !reply) acknowledge(id, error);
    } else if (frame.op === 'return') {
      const result = new Packet(frame.result, body);
      this.asides[-frame.ref - 1]?.(result);
      const error = this.context.router.answer(this, frame.ref, result);
      acknowledge(frame.id, error);
      if (frame.result.final && !error && this.owed.delete(frame.ref)) this.listener.onAnswered?.();
    } else if (frame.op === 'set-property') {
      this.host?.post({ op: 'ack', id: frame.id, ...checkChange(frame.property, this.api) });
    } else if (frame.op === 'log') {
      const { level, category, text } = frame;
      this.listener.onLog({ type: 'log', node: this.name, level, category: category ?? undefined, text });
    } else if (frame.op === 'done') {
      this.stages.get(frame.stage)?.resolve(frame.property);
    } else {
      const { message, traceback } = frame;
      const note = message.endsWith(ENDS_THE_APP) ? '' : `\n${ENDS_THE_APP}`;
      this.fail({ message, traceback: traceback ? traceback.trimEnd() + note : undefined });
    }
  }

  private fail(failure: Failure): void {
    if (this.failure) return;
    this.failure = failure;
    const error = new UserError(failure.message);
    for (const waiting of [this.ready, ...this.stages.values()]) waiting.reject(error);
    if (this.stopping) return;
    this.closing = true;
    this.state = 'failed';
    this.listener.onState(this);
    void this.stop();
  }

  /** Says whether the stage went well. The node is going anyway, so trouble is only logged. */
  private async finishStage(stage: Stage): Promise<boolean> {
    const trouble = await within(STOP_LIMIT_MS, this.stage(stage)).then(
      (inTime) => (inTime ? undefined : `did not finish on_${stage} within ${STOP_LIMIT_MS / 1000} s, and was ended.`),
      (error: unknown) => `failed in on_${stage}: ${errorMessage(error)}`,
    );
    const text = `${this.name} (${this.addon}) ${trouble}`;
    if (trouble) this.listener.onLog({ type: 'log', node: this.name, level: 'warn', category: 'launch', text });
    return !trouble;
  }

  private async shutDown(): Promise<void> {
    this.ready.reject(new UserError(`${this.name} was stopped while it started.`));
    this.atWork.resolve();
    const host = await this.hosting?.catch(() => undefined);
    const stopped = this.stages.has('init') && !this.failure && (await this.finishStage('stop'));
    this.closing = true;
    if (stopped) await this.finishStage('deinit');
    const detail = this.state === 'failed' ? `${this.name} has failed.` : `${this.name} has stopped.`;
    for (const ref of this.owed.keys()) this.context.router.answer(this, ref, resultOf('error', detail));
    this.owed.clear();
    await host?.close();
    if (this.state === 'failed') return;
    this.state = 'stopped';
    this.listener.onState(this);
  }
}
