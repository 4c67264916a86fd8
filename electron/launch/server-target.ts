import { randomBytes } from 'node:crypto';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { App, Graph } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { NodeState } from '../../shared/model/run-events';
import type { Variables } from '../../shared/model/variables';
import { graphToRun } from '../runner/plan-nodes';
import { agentServer } from './agent-server';
import { NO_CALL_ADVICE } from './bridge/channels';
import { TALKING_ADDON } from './plan';
import { changedApp } from './property-file';
import {
  type BridgeWatch,
  type EmitRunEvent,
  type NodeChange,
  START_LIMIT_MS,
  type Target,
  type TenSession,
  whyNotUp,
} from './session';
import { talkSettingsOf } from './settings';

/** Without the bridge, a node that fails just after the graph has come up is caught only by waiting. */
const TIMING = { pingMs: 3000, settleMs: 5000 };
const KNOCK_MS = 250;
const DEAD_WORKER = "The agent's worker has ended. The server's log (LOG_PATH, or its own output) says why.";
const NO_EVIDENCE =
  'The server tells only that the worker lives, and not that its graph has started. Add the bridge to the graph to know.';

export interface ServerTargetOptions {
  app: App;
  graph: Graph;
  url: string;
  emit: EmitRunEvent;
  variables?: Variables;
  timing?: typeof TIMING;
  startLimitMs?: number;
  channel?: string;
  bridge?: BridgeWatch;
}

export const newChannelName = (): string => `patchbay-${randomBytes(4).toString('hex')}`;

async function waitForPort({ hostname, port }: URL, signal: AbortSignal): Promise<void> {
  const knock = (): Promise<boolean> =>
    new Promise((resolve) => {
      const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || 80), signal });
      socket.on('error', () => resolve(false)).once('connect', () => socket.end(() => resolve(true)));
    });
  while (!(await knock())) await delay(KNOCK_MS, undefined, { signal });
}

/** Runs a graph as a channel of TEN's agent server. */
export function serverTarget(options: ServerTargetOptions): Target {
  const { app, graph, url, emit, bridge, variables = {}, timing = TIMING, startLimitMs = START_LIMIT_MS } = options;
  const server = agentServer(url);
  const { hostname: host } = new URL(url);

  /** `/start` can neither change an addon nor add settings to a node that has none, which makes the server panic. */
  function check(changes: NodeChange[]): void {
    for (const { node, addon } of changes) {
      const written = graph.flat.nodes.find(({ name }) => name === node);
      if (written?.addon !== addon) {
        throw new UserError(
          `The agent server cannot give ${node} another addon. Add the bridge to ${graph.name} (Run ▸ Attach, or \`patchbay attach --add\`), and the swap needs no restart.`,
        );
      }
      if (Object.keys(written.property).length === 0)
        throw new UserError(`The agent server can change only a node that has settings. Give ${node} one, and save.`);
    }
    changedApp(app, graph.name, changes);
  }

  async function requestStart(channel: string, changes: NodeChange[]): Promise<void> {
    check(changes);
    const names = (await server.overview()).graphs.map(({ name }) => name);
    if (!names.includes(graph.name))
      throw new UserError(`The agent server has no graph named ${graph.name}. It has: ${names.join(', ')}.`);
    await server.start(channel, graph.name, Object.fromEntries(changes.map(({ node, property }) => [node, property])));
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
    const changed = changedApp(app, graph.name, changes);
    const { nodes } = graphToRun(changed, graph.name).flat;
    const setStates = (state: NodeState): void => {
      for (const { name, addon, role } of bridge ? [] : nodes) emit({ type: 'node', name, addon, role, state });
    };
    const channel = options.channel ?? newChannelName();
    await requestStart(channel, changes);
    setStates('starting');
    emit({ type: 'log', level: 'info', text: `The server at ${url} started a worker for the channel ${channel}.` });

    const watch = new AbortController();
    const gone = keepAlive(channel, watch.signal).finally(() => setStates('stopped'));
    const ended = bridge ? Promise.race([gone, bridge.lost]) : gone;
    const stop = async (): Promise<void> => {
      watch.abort();
      await gone;
      await server.stop(channel);
    };

    const talker = nodes.find(({ addon }) => addon === TALKING_ADDON);
    const talkUrl = talker && new URL(talkSettingsOf(changed, talker, variables, host).url);
    const wait = (ms: number): Promise<void> => delay(ms, undefined, { signal: watch.signal });
    const up =
      bridge?.up ??
      (talkUrl ? waitForPort(talkUrl, watch.signal) : Promise.resolve()).then(() => wait(timing.settleMs));
    const tooSlow = (): string =>
      bridge
        ? whyNotUp(bridge, startLimitMs, NO_CALL_ADVICE)
        : `After ${startLimitMs / 1000} s nothing listens at ${talkUrl?.host}.`;
    const limit = new AbortController();
    try {
      const calledOff = new Promise<void>((resolve) => signal.addEventListener('abort', () => resolve()));
      const late = delay(startLimitMs, undefined, { signal: limit.signal }).then(tooSlow);
      const outcomes = [ended.then((why) => why ?? DEAD_WORKER), up, late, calledOff];
      const failure = await Promise.race([...outcomes, ...(signal.aborted ? [Promise.resolve()] : [])]);
      if (signal.aborted) throw new UserError('The start was called off.');
      if (failure || !(await server.ping(channel))) throw new UserError(failure || DEAD_WORKER);
    } catch (error) {
      await stop().catch(() => undefined);
      throw error;
    } finally {
      limit.abort();
    }
    setStates('running');
    const doubt = bridge || talkUrl ? undefined : NO_EVIDENCE;
    if (doubt) emit({ type: 'log', level: 'warn', category: 'launch', text: doubt });
    return { host, doubt, ended, stop };
  }

  return { check, start };
}
