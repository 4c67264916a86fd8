import type { JsonObject } from '../../shared/model/json';
import type { Agent, AgentOptions } from '../runner/agent';
import { graphToRun } from '../runner/plan-nodes';
import { needsAccount } from './keyless';
import { changedApp } from './property-file';
import { startLaunched } from './start';

/** Launches a graph on TEN's runtime with this voice. A scenario is the only caller, so it stands in for the call. */
export async function launchForScenario(
  options: AgentOptions,
  voice?: { addon: string; property?: JsonObject },
): Promise<Agent> {
  const { app, graph, standIns = [] } = options;
  const { nodes } = graphToRun(app, graph).flat;
  const changes = nodes.flatMap(({ name, role, addon }) =>
    voice && role === 'tts' && addon !== voice.addon
      ? [{ node: name, addon: voice.addon, property: voice.property ?? {} }]
      : [],
  );
  const transports = nodes.filter(needsAccount).map(({ name }) => name);
  return startLaunched({
    ...options,
    app: changedApp(app, graph, changes),
    target: 'app',
    standIns: [...standIns, ...transports],
  });
}
