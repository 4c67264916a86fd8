import { reduceTurns, type TurnAction } from '../../shared/conversation/read-turns';
import { whyStale } from '../../shared/conversation/stale-audio';
import type { Turn } from '../../shared/conversation/turn';
import { type TurnOptions, type TurnOutput, TurnState } from '../../shared/conversation/turn-state';
import type { RunEventBody, TurnResult } from '../../shared/model/run-events';
import { type Deferred, deferred } from '../platform/deferred';
import { within } from '../platform/within';

export interface ConversationOptions extends TurnOptions {
  emit(event: TurnOutput): void;
  onEnd?(turn: Turn, result: TurnResult): void;
}

/** Runs the reader of turns on a live agent: it gives the reader its clock, and lets callers wait for a turn. */
export class Conversation {
  readonly state: TurnState;
  private timer?: { handle: NodeJS.Timeout; at: number };
  /** The result of the latest turn. */
  private result?: Deferred<TurnResult>;
  /** This resolves when a first turn has begun, or none is to be expected. */
  private readonly firstSign = deferred();

  constructor(private readonly options: ConversationOptions) {
    this.state = new TurnState(options);
  }

  /** Call it before an event is reported, so that a turn starts before its first message. */
  read(input: RunEventBody | TurnAction): void {
    const { state, options } = this;
    const before = state.open;
    const outputs = reduceTurns(state, { ...input, t: performance.now() });
    let ended: TurnResult | undefined;
    for (const output of outputs) {
      if (output.type === 'turn' && output.phase === 'start') this.result = deferred();
      options.emit(output);
      if (output.type !== 'turn' || output.phase !== 'end') continue;
      const { type: _type, phase: _phase, ...result } = output;
      this.result?.resolve(result);
      ended = result;
    }
    const { path, broken } = state;
    const cannotGreet =
      broken.size > 0 &&
      (state.realtime ? [...path.controllers, ...path.voices] : path.controllers).some((node) => broken.has(node));
    if (state.latest || state.closed || cannotGreet) this.firstSign.resolve();
    this.setTimer();
    if (before && ended) options.onEnd?.(before, ended);
  }

  /** Starts a turn, and resolves when it has ended. */
  begin(action: Extract<TurnAction, { type: 'line' | 'retry' }>): Promise<TurnResult> {
    this.read(action);
    return this.latestResult();
  }

  async latestResult(): Promise<TurnResult> {
    return this.result?.promise ?? { turn: 0, outcome: 'stopped' };
  }

  /** Gives the agent this long to begin a greeting. */
  async awaitGreeting(ms: number): Promise<void> {
    await within(ms, this.firstSign.promise);
  }

  async idle(): Promise<void> {
    while (this.state.open) await this.latestResult();
  }

  whyStale(from: string): string | undefined {
    return whyStale(this.state, from, performance.now());
  }

  /** Most inputs put the end off, so a timer that is due earlier is left to fire and is then set again. */
  private setTimer(): void {
    const at = this.state.ending()?.at;
    if (at !== undefined && this.timer && this.timer.at <= at) return;
    clearTimeout(this.timer?.handle);
    this.timer = undefined;
    if (at === undefined) return;
    const tick = (): void => {
      this.timer = undefined;
      this.read({ type: 'tick' });
    };
    this.timer = { at, handle: setTimeout(tick, Math.max(1, Math.ceil(at - performance.now()))) };
  }
}
