import { setTimeout as delay } from 'node:timers/promises';
import { quote } from '../../shared/conversation/quote';
import { inEnglish } from '../../shared/diagnosis/causes';
import type { App, ExtensionNode } from '../../shared/model/app';
import type { NodeEvent, NodeState } from '../../shared/model/run-events';
import { settingsOf } from '../../shared/model/settings';
import type { Finding } from '../../shared/ten-log/finding';
import { readLogLine, withoutColours } from '../../shared/ten-log/log-line';
import { type LogRecord, RecordJoiner } from '../../shared/ten-log/records';
import { TenProcess } from '../../shared/ten-log/ten-process';
import { deferred } from '../platform/deferred';
import { graphToRun } from '../runner/plan-nodes';
import type { EmitRunEvent } from './session';
import { unsetVariablesOf } from './settings';

/** A traceback follows its error line, and TEN then closes by itself. */
const LAST_OUTPUT_MS = 1000;
/** Nothing marks the last line of a record, so one that gets no more for so long is taken to be whole. */
const PAUSE_MS = 20;

export interface Progress {
  read(line: string, stream: 'stdout' | 'stderr'): void;
  /** Every node has finished `on_start`. */
  ready: Promise<void>;
  /** The log says that the graph cannot run. */
  failed: Promise<void>;
  waitForLastOutput(): Promise<void>;
  giveUp(afterMs: number): void;
  /** Takes an exit that was not expected, if there was one. Returns why the session failed, if it did. */
  finish(exit: string | undefined): string | undefined;
}

/** Follows a TEN app's output, and turns it into log events, node states and the app's own fate. */
export function watchProgress(app: App, graph: string, emit: EmitRunEvent): Progress {
  const { nodes } = graphToRun(app, graph).flat;
  const ten = new TenProcess();
  ten.nodes.give(nodes);
  const joiners = { stdout: new RecordJoiner(readRecord), stderr: new RecordJoiner(readRecord) };
  const shown = new Map<string, Pick<NodeEvent, 'state' | 'error'>>();
  const waiting = new Set(nodes.map((node) => node.name));
  const ready = deferred();
  const failed = deferred();
  const pause = setTimeout(() => {
    for (const joiner of Object.values(joiners)) joiner.pause();
  }, PAUSE_MS).unref();
  let timedOut: string | undefined;
  let lines = 0;

  function setState({ name, addon, role }: ExtensionNode, state: NodeState, error?: NodeEvent['error']): void {
    const before = shown.get(name);
    // The reason for a failure may come a moment after the failure.
    if (before?.error ? !error || error.message === before.error.message : before?.state === state) return;
    shown.set(name, { state, error });
    emit({ type: 'node', name, addon, role, state, ...(error && { error }) });
  }

  function isBlamed(node: ExtensionNode, { values }: Finding): boolean {
    if (values.variable) return unsetVariablesOf(settingsOf(app, node), {}).includes(values.variable);
    return values.node ? node.name === values.node : node.addon === values.addon;
  }

  /** Once the graph runs, a further graph that cannot be loaded leaves it running. */
  function faults(): Finding[] {
    const loading = ['graphRefused', 'addonMissing', 'importFailed', 'noAddon'];
    return ten.faults.found.filter(({ cause }) => waiting.size > 0 || !loading.includes(cause));
  }

  function showFaults(): void {
    const found = faults();
    if (found.length === 0) return;
    for (const node of nodes) {
      const fault = found.find((each) => isBlamed(node, each));
      if (!fault) continue;
      const { cause, values } = fault;
      // The diagnosis of a run puts its own words around those of a crash.
      const message = (['crashed', 'couldNotStart'].includes(cause) && values.error) || inEnglish(fault);
      setState(node, 'failed', { message, unsetVariable: values.variable });
    }
    failed.resolve();
  }

  function readRecord(raw: LogRecord): void {
    const { node: name } = ten.read(raw, ({ level, category, node, text }) =>
      emit({ type: 'log', level, category, node, text }),
    );
    const node = nodes.find((each) => each.name === name);
    showFaults();
    const state = ten.nodes.all.get(name ?? '')?.state;
    if (!node || !state || state === 'starting') return;
    setState(node, state);
    if (state === 'running' && waiting.delete(node.name) && waiting.size === 0 && !failure()) ready.resolve();
  }

  function failure(): string | undefined {
    const [fault] = faults();
    return fault ? inEnglish(fault) : timedOut;
  }

  function endOutput(): void {
    for (const joiner of Object.values(joiners)) joiner.flush();
  }

  for (const node of nodes) setState(node, 'starting');

  return {
    ready: ready.promise,
    failed: failed.promise,
    waitForLastOutput: () => delay(LAST_OUTPUT_MS, undefined, { ref: false }),
    read(line, stream) {
      const text = withoutColours(line);
      joiners[stream].add(text, readLogLine(text), ++lines);
      pause.refresh();
    },
    giveUp(afterMs) {
      endOutput();
      if (failure()) return;
      // Nodes wait for each other, so those that are in the middle of a step hold up the rest.
      const busy = [...waiting].filter((name) => ten.nodes.all.get(name)?.step);
      const late = busy.length > 0 ? busy : [...waiting];
      timedOut = `After ${afterMs / 1000} s the log has no "on_start() done" from ${late.join(', ')}.`;
      for (const node of nodes.filter(({ name }) => busy.includes(name)))
        setState(node, 'failed', { message: timedOut });
      failed.resolve();
    },
    finish(exit) {
      endOutput();
      if (exit !== undefined) ten.faults.end();
      showFaults();
      for (const node of nodes) setState(node, 'stopped');
      if (failure() || exit === undefined) return failure();
      const when = waiting.size > 0 ? ' before the graph was ready' : '';
      const last = ten.faults.lastError;
      return `${exit}${when}.${last ? ` Its last error: ${quote(last.text)}` : ''}`;
    },
  };
}
