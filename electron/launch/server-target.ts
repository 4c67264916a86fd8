import { randomBytes } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { App, Graph } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { NodeState } from '../../shared/model/run-events';
import { graphToRun } from '../runner/plan-nodes';
import { agentServer } from './agent-server';
import { changedApp } from './property-file';
import type { EmitRunEvent, NodeChange, Target, TenSession } from './session';
import { withTrialGraph } from './trial-graph';

/** The server tells nothing of readiness. A worker with a bad graph or key is gone within a few seconds. */
const TIMING = { pingMs: 3000, settleMs: 5000 };
const DEAD_WORKER = "The agent's worker has ended. The server's log (LOG_PATH, or its own output) says why.";

export interface ServerTargetOptions {
  app: App;
  graph: Graph;
  url: string;
  emit: EmitRunEvent;
  timing?: typeof TIMING;
}

/** Runs a graph as a channel of TEN's agent server. */
export function serverTarget({ app, graph, url, emit, timing = TIMING }: ServerTargetOptions): Target {
  const server = agentServer(url);

  /** `/start` can neither change an addon nor add settings to a node that has none, which makes the server panic. */
  function needsTrialGraph({ node, addon }: NodeChange): boolean {
    const written = graph.flat.nodes.find(({ name }) => name === node);
    return written?.addon !== addon || Object.keys(written.property).length === 0;
  }

  async function requestStart(channel: string, name: string, changes: NodeChange[]): Promise<void> {
    const { graphs } = await server.overview();
    if (!graphs.some((each) => each.name === name)) {
      throw new UserError(
        name === graph.name
          ? `The agent server has no graph named ${name}. It has: ${graphs.map((each) => each.name).join(', ')}.`
          : `The agent server does not read this app's property.json, so only settings that it has can be changed.`,
      );
    }
    await server.start(channel, name, Object.fromEntries(changes.map(({ node, property }) => [node, property])));
  }

  /** Resolves with the reason once the worker is gone, or with nothing when `signal` ends the watch. */
  async function keepAlive(channel: string, signal: AbortSignal): Promise<string | undefined> {
    try {
      while (await server.ping(channel)) await delay(timing.pingMs, undefined, { signal });
      return signal.aborted ? undefined : DEAD_WORKER;
    } catch (error) {
      return signal.aborted ? undefined : errorMessage(error);
    }
  }

  async function start(changes: NodeChange[], signal: AbortSignal): Promise<TenSession> {
    const { nodes } = graphToRun(changedApp(app, graph.name, changes), graph.name).flat;
    const setStates = (state: NodeState): void => {
      for (const { name, addon, role } of nodes) emit({ type: 'node', name, addon, role, state });
    };
    const channel = `patchbay-${randomBytes(4).toString('hex')}`;
    if (changes.some(needsTrialGraph)) {
      await withTrialGraph(app, graph.name, changes, (name) => requestStart(channel, name, []));
    } else await requestStart(channel, graph.name, changes);
    setStates('starting');
    emit({ type: 'log', level: 'info', text: `The server at ${url} started a worker for the channel ${channel}.` });

    const watch = new AbortController();
    const ended = keepAlive(channel, watch.signal).finally(() => setStates('stopped'));
    const stop = async (): Promise<void> => {
      watch.abort();
      await ended;
      await server.stop(channel);
    };
    try {
      const settled = delay(timing.settleMs, undefined, { signal: watch.signal }).catch(() => undefined);
      const calledOff = new Promise<undefined>((resolve) => signal.addEventListener('abort', () => resolve(undefined)));
      const failure = signal.aborted ? undefined : await Promise.race([ended, settled, calledOff]);
      if (signal.aborted) throw new UserError('The start was called off.');
      if (failure || !(await server.ping(channel))) throw new UserError(failure ?? DEAD_WORKER);
    } catch (error) {
      await stop().catch(() => undefined);
      throw error;
    }
    setStates('running');
    return { host: new URL(url).hostname, ended, stop };
  }

  return { check: (changes) => void changedApp(app, graph.name, changes), start };
}
