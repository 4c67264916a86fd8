import { edited } from '../../../shared/edit/edited';
import type { App, Graph } from '../../../shared/model/app';
import { BRIDGE_ADDON } from '../../../shared/model/bridge';
import { UserError } from '../../../shared/model/errors';
import { startHost } from '../../hosts/start-host';
import { within } from '../../platform/within';
import type { Agent } from '../../runner/agent';
import { appTarget } from '../app-target';
import { type Plan, warningsOf } from '../plan';
import { changedApp } from '../property-file';
import { newChannelName, serverTarget } from '../server-target';
import { type LaunchOptions, type NodeChange, type TenSession, whyNotUp } from '../session';
import { BridgedAgent, type Reach } from './bridged-agent';
import { channelOf, listenForApp, NO_CALL_ADVICE } from './channels';
import { newToken } from './install';
import { listenForBridges } from './listen';
import { allNative, bridgeEdits, type Placement, withoutBridge } from './placement';
import { TenSide } from './ten-side';

const ATTACH_LIMIT_MS = 15_000;

async function startAgent(
  options: LaunchOptions,
  graph: Graph,
  placement: Placement,
  reach: (given: Reach) => Promise<TenSession>,
  warnings: string[] = [],
): Promise<Agent> {
  const shown = withoutBridge(graph);
  const agent = new BridgedAgent(options, shown, startHost, new TenSide(shown, placement));
  const callOff = (): void => void agent.stop();
  const { signal } = options;
  if (signal?.aborted) throw new UserError('The start was called off.');
  signal?.addEventListener('abort', callOff);
  await agent.startWith(reach, warnings).finally(() => signal?.removeEventListener('abort', callOff));
  return agent;
}

/** Gives the app as TEN is to run it: with the bridge, and with the bridge in the place of each lent node. */
function withBridge(app: App, graph: Graph, { hosted, wrapped }: Placement, address: string): App {
  const lent = [...hosted, ...wrapped].map((node) => ({ node, addon: BRIDGE_ADDON, property: { stands_in: true } }));
  return changedApp(edited(app, bridgeEdits(graph, address)), graph.name, lent);
}

/** Starts the app through its own script, with a bridge that exists for this run alone. */
export function launchWithBridge(
  options: LaunchOptions,
  graph: Graph,
  plan: Plan & { placement: Placement },
  changes: NodeChange[],
): Promise<Agent> {
  const { app, startLimitMs } = options;
  const { placement } = plan;
  const token = newToken();
  const dummy = Object.values(placement.dummies);
  const variables = Object.assign({ ...options.variables, PATCHBAY_BRIDGE_TOKEN: token }, ...dummy);
  const inTen = changes.filter(({ node }) => placement.native.includes(node));
  // What cannot be launched is refused before anything starts.
  appTarget({ app, graph, plan, variables, emit: () => undefined }).check(inTen);
  withBridge(app, graph, placement, '');

  async function reach(given: Reach): Promise<TenSession> {
    const { emit, onLink, signal } = given;
    const onRefusal = (text: string): void => emit({ type: 'log', level: 'warn', category: 'launch', text });
    const listener = await listenForBridges({ hosts: ['127.0.0.1'], port: 0, token, onLink, onRefusal });
    const bridged = withBridge(app, graph, placement, `127.0.0.1:${listener.port}`);
    const target = appTarget({ app: bridged, graph, plan, variables, emit, startLimitMs, bridge: given });
    return target.start(inTen, signal).finally(listener.close);
  }
  return startAgent(options, graph, placement, reach, warningsOf(plan));
}

/** Runs `start` while it waits for the bridge of this channel. Other channels' bridges go on calling. */
async function whileListening(
  { app, variables }: LaunchOptions,
  channel: string,
  { emit, onLink }: Reach,
  start: () => Promise<TenSession>,
): Promise<TenSession> {
  const told = new Set<string>();
  const stop = await listenForApp(app, variables, {
    onLink: (link) => (channelOf(link) === channel ? onLink(link) : link.close()),
    onRefusal(text) {
      if (told.size < told.add(text).size) emit({ type: 'log', level: 'warn', category: 'launch', text });
    },
  });
  return start().finally(stop);
}

/** Starts a channel on the agent server, for a graph that has the bridge. */
export function serveWithBridge(
  options: LaunchOptions,
  graph: Graph,
  url: string,
  changes: NodeChange[],
): Promise<Agent> {
  const { app, serverTiming: timing, startLimitMs } = options;
  const channel = newChannelName();
  return startAgent(options, graph, allNative(withoutBridge(graph)), (given) => {
    const target = serverTarget({ app, graph, url, emit: given.emit, timing, startLimitMs, channel, bridge: given });
    return whileListening(options, channel, given, () => target.start(changes, given.signal));
  });
}

/** Joins an agent that something else started. It goes on when Patchbay leaves. */
export function attach(options: LaunchOptions, graph: Graph, channel: string): Promise<Agent> {
  const { startLimitMs = ATTACH_LIMIT_MS } = options;
  async function join(given: Reach): Promise<TenSession> {
    const calledOff = new Promise<string>((resolve) =>
      given.signal.addEventListener('abort', () => resolve('The start was called off.')),
    );
    const ended = Promise.race([given.lost.then((why) => why ?? `The agent of ${channel} has stopped.`), calledOff]);
    const failed = ended.then((why) => Promise.reject(new UserError(why)));
    failed.catch(() => undefined);
    if (given.signal.aborted) throw new UserError('The start was called off.');
    if (!(await within(startLimitMs, Promise.race([given.up, failed]))))
      throw new UserError(whyNotUp(given, startLimitMs, NO_CALL_ADVICE));
    return { ended: given.lost, stop: async () => undefined };
  }
  return startAgent(options, graph, allNative(withoutBridge(graph)), (given) =>
    whileListening(options, channel, given, () => join(given)),
  );
}
