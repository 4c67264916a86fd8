import type { Graph } from '../../shared/model/app';
import type { OutOfDate } from '../../shared/model/run-status';
import { settingsOf } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import type { AgentOptions } from '../runner/agent';
import { variablesDiffer } from '../runner/nodes/variables';

/** The wires and the nodes of a graph, as text that can be compared. Addons and settings follow through swaps. */
function shapeOf(graph: Graph | undefined): string {
  return JSON.stringify([
    graph?.flat.nodes.map(({ name }) => name),
    graph?.flat.edges.map(({ id, conversion }) => [id, conversion]),
  ]);
}

/** TEN takes no new wires, nodes or variables while it runs. */
export function outOfDateOnTen(
  started: Pick<AgentOptions, 'app' | 'variables'>,
  graph: Graph,
  graphNow: Graph | undefined,
  variablesNow: Variables,
): OutOfDate | undefined {
  const otherVariables = graph.flat.nodes.some((node) =>
    variablesDiffer(settingsOf(started.app, node), started.variables, variablesNow),
  );
  return shapeOf(graphNow) === shapeOf(graph) && !otherVariables ? undefined : { why: 'not-embedded' };
}
