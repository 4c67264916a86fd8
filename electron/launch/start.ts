import type { Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { DEFAULT_SERVER_URL } from '../../shared/model/run-requests';
import { mergeProperty, settingsOf } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import type { Agent, AgentOptions } from '../runner/agent';
import { variablesDiffer } from '../runner/nodes/variables';
import { graphToRun, nodeNamed } from '../runner/plan-nodes';
import { appTarget } from './app-target';
import { createClient } from './client';
import { planLaunch, warningsOf } from './plan';
import { changedApp } from './property-file';
import { startWithRestarts } from './restarts';
import { serverTarget } from './server-target';
import type { EmitRunEvent, NodeChange, Target } from './session';

export interface LaunchOptions extends AgentOptions {
  startLimitMs?: number;
  serverTiming?: { pingMs: number; settleMs: number };
}

function overriddenNodes(graph: Graph, { overrides = {} }: AgentOptions): NodeChange[] {
  return Object.entries(overrides).map(([name, override]) => {
    const node = nodeNamed(graph, name);
    return { node: name, addon: node.addon, property: mergeProperty(node.property, override) };
  });
}

async function targetFor(options: LaunchOptions, graph: Graph, emit: EmitRunEvent): Promise<[Target, string[]]> {
  const { app, variables, startLimitMs, serverTiming: timing } = options;
  if (options.target === 'server') {
    return [serverTarget({ app, graph, url: options.serverUrl ?? DEFAULT_SERVER_URL, emit, timing }), []];
  }
  const plan = await planLaunch(app, graph, variables);
  return [appTarget({ app, graph, plan, variables, emit, startLimitMs }), warningsOf(plan)];
}

/** The wires and the nodes of a graph, as text that can be compared. Addons and settings follow through swaps. */
function shapeOf(graph: Graph | undefined): string {
  return JSON.stringify([
    graph?.flat.nodes.map(({ name }) => name),
    graph?.flat.edges.map(({ id, conversion }) => [id, conversion]),
  ]);
}

function onlyEmbedded(what: string): () => Promise<never> {
  return () => Promise.reject(new UserError(`${what} needs the embedded runner: TEN's runtime offers no way in.`));
}

/** Starts a graph on TEN's own runtime, through the app's start script or an agent server. */
export async function startLaunched(given: LaunchOptions): Promise<Agent> {
  // A restart may need a key that was entered after the first start.
  const variables = { ...given.variables };
  const options = { ...given, variables };
  const { app } = options;
  const began = performance.now();
  const emit: EmitRunEvent = (event) => options.onEvent({ ...event, t: performance.now() - began });
  if (options.standIns?.length) await onlyEmbedded('A stand-in')();

  const graph = graphToRun(app, options.graph);
  const initial = overriddenNodes(graph, options);
  const [target, warnings] = await targetFor(options, graph, emit);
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

  const startedWithOther = (now: Variables): boolean =>
    graph.flat.nodes.some((node) => variablesDiffer(settingsOf(app, node), given.variables, now));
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
      const same = shapeOf(edited.graphs.find(({ name }) => name === graph.name)) === shapeOf(graph);
      return same && !startedWithOther(now) ? undefined : { why: 'not-embedded' };
    },
    retrySpeech: onlyEmbedded('Retry'),
    send: onlyEmbedded('Sending a message'),
  };
}
