import type { RunTrace, traceCalls } from '../../../shared/contract/trace';
import { GREETING_WAIT_MS } from '../../../shared/diagnosis/summary';
import type { App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import type { Variables } from '../../../shared/model/variables';
import { findingsOf } from '../../../shared/recording/findings';
import { ACTIVE_MS } from '../../../shared/trace/live';
import type { Service } from '../../platform/service';
import type { ServiceContext } from '../../workspace/workspace';
import { forgetRunsOf, KEPT_LIMITS, keepRun, keptRunsOf, readKeptRun } from './kept-runs';
import { createTrace, type ReadableTrace, type Trace } from './trace';

const UPDATE_MS = 120;

export interface TraceService extends Service<typeof traceCalls> {
  /** Starts the trace that the window shows, in place of the last one. The service closes it when it is done with it. */
  begin(app: App, variables: Variables): Trace;
}

export function createTraceService({ emit, workspace }: ServiceContext): TraceService {
  let current: ReadableTrace | undefined;
  let id = 0;
  let timer: NodeJS.Timeout | undefined;
  let lastEventAt = 0;
  /** The earliest turn that may have changed since the last update. */
  let changedFrom = 0;
  let recording: { id: number; pieces?: AsyncGenerator<string, void> } = { id: 0 };

  /** Keeps the present run, unless that has been done. */
  let keepCurrent: (() => void) | undefined;
  let keeping = Promise.resolve();

  async function keep(root: string, trace: ReadableTrace): Promise<void> {
    const overview = trace.overview();
    const { graph, turns } = overview;
    if (graph === undefined) return;
    const voices = [...new Set(turns.flatMap(({ voice }) => voice ?? []))];
    const [found] = findingsOf(overview);
    const fault = found && { cause: found.cause, values: found.values };
    const summary = { endedAt: Date.now(), graph, turns: turns.length, voices, fault };
    await keepRun(root, summary, await trace.latestRecording(KEPT_LIMITS.runBytes));
  }

  async function keptRoot(): Promise<string> {
    await keeping;
    return workspace.app().snapshot.root;
  }

  function snapshot(): RunTrace | null {
    return current ? { ...current.overview(), id, gaps: current.hasGaps() } : null;
  }

  function update(): void {
    timer = undefined;
    const trace = snapshot();
    if (!trace) return;
    emit('trace.changed', { ...trace, turns: trace.turns.filter(({ turn }) => turn >= changedFrom) });
    changedFrom = trace.turns.at(-1)?.turn ?? 0;
    // Time alone darkens an edge, and makes a greeting overdue.
    const watchMs = trace.turns.length > 0 ? ACTIVE_MS : GREETING_WAIT_MS.unexplained;
    if (performance.now() - lastEventAt < watchMs + UPDATE_MS) timer = setTimeout(update, UPDATE_MS).unref();
  }

  async function discard(): Promise<void> {
    const trace = current;
    current = undefined;
    recording = { id: recording.id };
    keepCurrent?.();
    await keeping;
    await trace?.close();
  }

  function required(): ReadableTrace {
    if (!current) throw new UserError('There is no run to record. Run the agent first.');
    return current;
  }

  workspace.onLeave(async () => {
    await discard();
    emit('trace.changed', null);
  });

  return {
    begin(app, variables) {
      discard().catch((error) => console.warn('Could not remove the last trace', error));
      const trace = createTrace({ app, variables });
      current = trace;
      id++;
      changedFrom = 0;
      keepCurrent = () => {
        keepCurrent = undefined;
        keeping = keeping
          .then(() => keep(app.snapshot.root, trace))
          .catch((error) => console.warn('Could not keep the run', error));
      };
      return {
        ...trace,
        record(event) {
          lastEventAt = performance.now();
          if ('turn' in event) changedFrom = Math.min(changedFrom, event.turn);
          // A new wire or a restart may bear on the diagnosis of any earlier turn.
          if (event.type === 'graph' || event.type === 'node' || event.type === 'swap') changedFrom = 0;
          timer ??= setTimeout(update, UPDATE_MS).unref();
          const shown = trace.record(event);
          const ended = event.type === 'run' && (event.state === 'stopped' || event.state === 'failed');
          if (ended && trace === current) keepCurrent?.();
          return shown;
        },
        close: async () => {},
      };
    },
    handlers: {
      'trace.current': snapshot,
      'trace.query': (request) => current?.reader.query(request) ?? { total: 0, entries: [] },
      'trace.locate': (request) => current?.reader.locate(request) ?? 0,
      'trace.message': async (request) => (await current?.reader.message(request)) ?? null,
      'trace.sound': (request) => current?.reader.sound(request) ?? [],
      'trace.keptRuns': async () => keptRunsOf(await keptRoot()),
      'trace.readKeptRun': ({ id, offset }) => readKeptRun(id, offset),
      'trace.forgetKeptRuns': async () => forgetRunsOf(await keptRoot()),
      'trace.startRecording': (options) => {
        recording = { id: recording.id + 1, pieces: required().recording(options) };
        return recording.id;
      },
      'trace.readRecording': async (request) => {
        const reading = recording;
        const piece = request.recording === reading.id ? await reading.pieces?.next() : undefined;
        if (!piece || reading !== recording) {
          throw new UserError('The recording was not saved, because another run or another save took its place.');
        }
        return piece.value ?? null;
      },
    },
    async dispose() {
      clearTimeout(timer);
      await discard();
    },
  };
}
