import type { Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { DEFAULT_SERVER_URL } from '../../shared/model/run-requests';
import { mergeProperty } from '../../shared/model/settings';
import type { Agent, AgentOptions } from '../runner/agent';
import { graphToRun, nodeNamed } from '../runner/plan-nodes';
import { appTarget } from './app-target';
import { isBridge } from './bridge/placement';
import { attach, launchWithBridge, serveWithBridge } from './bridge/start';
import { createClient } from './client';
import { outOfDateOnTen } from './out-of-date';
import { type Plan, planLaunch, warningsOf } from './plan';
import { changedApp } from './property-file';
import { startWithRestarts } from './restarts';
import { serverTarget } from './server-target';
import type { EmitRunEvent, LaunchOptions, NodeChange } from './session';

function overriddenNodes(graph: Graph, { overrides = {} }: AgentOptions): NodeChange[] {
  return Object.entries(overrides).map(([name, override]) => {
    const node = nodeNamed(graph, name);
    return { node: name, addon: node.addon, property: mergeProperty(node.property, override) };
  });
}

function needsBridge(what: string): () => Promise<never> {
  return () => Promise.reject(new UserError(`${what} needs the bridge or the embedded runner.`));
}

/** Starts a graph on TEN's own runtime, through the app's start script or an agent server, or joins one that runs. */
export async function startLaunched(options: LaunchOptions): Promise<Agent> {
  const { app, target, channel, standIns = [] } = options;
  const graph = graphToRun(app, options.graph);
  const changes = overriddenNodes(graph, options);
  const plan = target === 'app' ? await planLaunch(app, graph, options.variables, options) : undefined;
  if (plan?.placement) return launchWithBridge(options, graph, { ...plan, placement: plan.placement }, changes);
  if (standIns.length > 0 || options.dummies?.length) {
    const why = plan ? (plan.noBridge ?? 'They need the bridge.') : 'The agent runs as its own files say.';
    throw new UserError(`Stand-ins cannot be used here. ${why}`);
  }
  if (target === 'attached') {
    if (channel === undefined) throw new UserError('Name the channel to join.');
    return attach(options, graph, channel);
  }
  const url = options.serverUrl ?? DEFAULT_SERVER_URL;
  if (target === 'server' && options.bridge !== false && graph.flat.nodes.some(isBridge))
    return serveWithBridge(options, graph, url, changes);
  return startFromOutside(options, graph, changes, plan ?? url);
}

/** Without the bridge, Patchbay has the agent's log at most, and talks to it as a client. */
async function startFromOutside(
  given: LaunchOptions,
  graph: Graph,
  initial: NodeChange[],
  planOrUrl: Plan | string,
): Promise<Agent> {
  // A restart may need a key that was entered after the first start.
  const variables = { ...given.variables };
  const options = { ...given, variables };
  const { app, startLimitMs, serverTiming: timing } = options;
  const began = performance.now();
  const emit: EmitRunEvent = (event) => options.onEvent({ ...event, t: performance.now() - began });
  const warnings = typeof planOrUrl === 'string' ? [] : warningsOf(planOrUrl);
  const target =
    typeof planOrUrl === 'string'
      ? serverTarget({ app, graph, url: planOrUrl, emit, timing, startLimitMs, variables })
      : appTarget({ app, graph, plan: planOrUrl, variables, emit, startLimitMs });
  target.check(initial);

  emit({
    type: 'run',
    state: 'starting',
    target: options.target,
    graph: graph.name,
    nodes: graph.flat.nodes.map(({ name, addon, role }) => ({ name, addon, role })),
    edges: graph.flat.edges.map(({ from, to, kind, name }) => ({ from, to, kind, name })),
  });
  for (const text of warnings) emit({ type: 'log', level: 'warn', category: 'launch', text });

  const { join, ...talking } = createClient(options, emit);
  const restarts = await startWithRestarts({
    app,
    graph,
    target,
    initial,
    emit,
    signal: options.signal,
    join: (session, changes) => join(changedApp(app, graph.name, changes), session.host),
  });
  return {
    ...talking,
    ...restarts,
    async refresh(edited, now) {
      Object.assign(variables, now);
      return outOfDateOnTen(
        given,
        graph,
        edited.graphs.find(({ name }) => name === graph.name),
        now,
      );
    },
    retrySpeech: needsBridge('Retry'),
    send: needsBridge('Sending a message'),
  };
}
