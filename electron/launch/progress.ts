import { setTimeout as delay } from 'node:timers/promises';
import type { App, ExtensionNode } from '../../shared/model/app';
import type { LogEvent, NodeEvent, NodeState } from '../../shared/model/run-events';
import { settingsOf } from '../../shared/model/settings';
import { deferred } from '../platform/deferred';
import { graphToRun } from '../runner/plan-nodes';
import { createLogReader } from './log-line';
import { type Marker, markerOf } from './markers';
import type { EmitRunEvent } from './session';
import { unsetVariablesOf } from './settings';

/** A traceback follows its error line, and TEN then closes by itself. */
const LAST_OUTPUT_MS = 1000;

type Fatal = Extract<Marker, { is: 'fatal' }>;

export interface Progress {
  read(line: string, stream: 'stdout' | 'stderr'): void;
  /** Every node has finished `on_start`. */
  ready: Promise<void>;
  isReady(): boolean;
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
  const names = new Set(nodes.map((node) => node.name));
  const readers = { stdout: createLogReader(names), stderr: createLogReader(names) };
  const states = new Map<string, NodeState>();
  const waiting = new Set(names);
  let fatal: Fatal | undefined;
  let lastComplaint: LogEvent | undefined;
  const ready = deferred();
  const failed = deferred();

  function setState({ name, addon, role }: ExtensionNode, state: NodeState, error?: NodeEvent['error']): void {
    if (states.get(name) === 'failed' || states.get(name) === state) return;
    states.set(name, state);
    emit({ type: 'node', name, addon, role, state, ...(error && { error }) });
  }

  function isBlamed(node: ExtensionNode, { variable, addon, node: name }: Fatal): boolean {
    if (variable) return unsetVariablesOf(settingsOf(app, node), {}).includes(variable);
    return node.addon === addon || node.name === name;
  }

  function fail(marker: Fatal): void {
    fatal ??= marker;
    for (const node of nodes.filter((each) => isBlamed(each, marker))) {
      setState(node, 'failed', { message: marker.message, unsetVariable: marker.variable });
    }
    failed.resolve();
  }

  for (const node of nodes) setState(node, 'starting');

  return {
    ready: ready.promise,
    failed: failed.promise,
    isReady: () => waiting.size === 0,
    waitForLastOutput: () => delay(LAST_OUTPUT_MS, undefined, { ref: false }),
    read(line, stream) {
      const event = readers[stream](line);
      if (event.text.trim() === '') return;
      emit(event);
      if (stream === 'stderr' || event.level === 'error') lastComplaint = event;
      const marker = markerOf(event);
      if (!marker) return;
      if (marker.is === 'fatal') return fail(marker);
      for (const node of nodes.filter(({ name }) => name === marker.node)) {
        setState(node, marker.is === 'started' ? 'running' : 'stopped');
      }
      if (marker.is === 'started' && waiting.delete(marker.node) && waiting.size === 0 && !fatal) ready.resolve();
    },
    giveUp(afterMs) {
      const message = `After ${afterMs / 1000} s the log has no "on_start() done" from ${[...waiting].join(', ')}.`;
      for (const node of waiting) fail({ is: 'fatal', node, message });
    },
    finish(exit) {
      for (const node of nodes) setState(node, 'stopped');
      if (fatal || exit === undefined) return fatal?.message;
      const when = waiting.size > 0 ? ' before the graph was ready' : '';
      return `${exit}${when}.${lastComplaint ? ` Its last error: ${lastComplaint.text}` : ''}`;
    },
  };
}
