import type { App, ExtensionNode, Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { getOwn } from '../../shared/model/json';
import { mergeProperty } from '../../shared/model/settings';
import type { NodeSpec } from './nodes/spec';
import type { NodeChoices } from './renames';
import { standInByNature, standInFor, standInSetup, unchosenStandIn } from './stand-ins';

export interface PlannedNode {
  node: ExtensionNode;
  spec: NodeSpec;
}

/** Without a name, this gives the first graph that starts by itself, or else the first. */
export function graphToRun({ graphs, readProblems }: App, name?: string): Graph {
  const graph =
    name === undefined
      ? (graphs.find(({ autoStart }) => autoStart) ?? graphs[0])
      : graphs.find((candidate) => candidate.name === name);
  if (graph) return graph;
  if (graphs.length > 0)
    throw new UserError(`The app has no graph named ${name}. It has ${graphs.map((g) => g.name).join(', ')}.`);
  const problem = readProblems.find(({ severity }) => severity === 'error');
  throw new UserError(
    `The app has no graph to run.${problem ? ` ${problem.file}:${problem.line}:${problem.column}: ${problem.message}` : ''}`,
  );
}

export function nodeNamed({ name: graph, flat }: Graph, name: string): ExtensionNode {
  const node = flat.nodes.find((candidate) => candidate.name === name);
  if (node) return node;
  throw new UserError(
    `The graph ${graph} has no node named ${name}. Its nodes are ${flat.nodes.map((n) => n.name).join(', ')}.`,
  );
}

/** Gives what each node of the graph will run as. */
export function planNodes(
  app: App,
  graph: Graph,
  { standIns = [], dummies = [], overrides = {}, inTen = [] }: NodeChoices,
): PlannedNode[] {
  const { nodes } = graph.flat;
  if (nodes.length === 0) throw new UserError(`The graph ${graph.name} has no nodes to run.`);
  for (const name of [...standIns, ...dummies, ...Object.keys(overrides)]) nodeNamed(graph, name);

  return nodes.map((node) => {
    const { name, addon, place } = node;
    if (nodeNamed(graph, name) !== node) {
      throw new UserError(
        `The graph ${graph.name} has two nodes named ${name}, which the embedded runner cannot tell apart.`,
      );
    }
    const override = getOwn(overrides, name) ?? {};
    const unchosen = inTen.includes(name) ? undefined : unchosenStandIn(app, node);
    const standIn = standIns.includes(name) ? standInFor(node, graph.flat) : unchosen;
    if (standIn) {
      // The node's own settings are for another addon, and may hold its keys.
      const setup = standInSetup(app, graph.flat, standIn);
      return { node, spec: { name, addon: setup.addon, property: mergeProperty(setup.property, override), standIn } };
    }
    const property = mergeProperty(node.property, override);
    return {
      node,
      spec: { name, addon, property, place, standIn: standInByNature(addon), dummies: dummies.includes(name) },
    };
  });
}
