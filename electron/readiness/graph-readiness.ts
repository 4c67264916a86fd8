import type { NodeReadiness } from '../../shared/contract/readiness';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { RunRequest } from '../../shared/model/run-requests';
import { mergeProperty } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import type { Progress } from '../platform/run-tool';
import { standInFor, unchosenStandIn } from '../runner/stand-ins';
import { lacksOf } from './lacks';
import { preparePackages } from './prepare';

type Request = Pick<RunRequest, 'graph' | 'standIns' | 'overrides'>;

/** Each node of a graph with what it lacks. One that gets a stand-in lacks nothing. */
export async function graphReadiness(app: App, request: Request, variables: Variables): Promise<NodeReadiness[]> {
  const graph = app.graphs.find(({ name }) => name === request.graph);
  if (!graph) throw new UserError(`The app has no graph named ${request.graph}.`);
  return Promise.all(
    graph.flat.nodes.map(async (node) => {
      const always = unchosenStandIn(app, node) === standInFor(node);
      const property = mergeProperty(node.property, request.overrides?.[node.name] ?? {});
      const replaced = always || request.standIns?.includes(node.name);
      const lacks = replaced ? [] : await lacksOf(app, node.addon, property, variables);
      return {
        node: node.name,
        addon: node.addon,
        role: node.role,
        lacks,
        standIn: standInFor(node),
        alwaysStandIn: always,
      };
    }),
  );
}

/**
 * For the command line: installs the packages that the graph and `laterAddons` need,
 * or throws one `UserError` that lists all that the user must supply.
 */
export async function prepareRun(
  app: App,
  request: Request & { laterAddons?: string[] },
  variables: Variables,
  progress: Progress,
): Promise<void> {
  const nodes = await graphReadiness(app, request, variables);
  const lacks = nodes.flatMap(({ node, role, lacks }) => lacks.map((lack) => ({ ...lack, node, role })));
  const forUser = lacks.filter(({ what, fixedByVariable }) => what !== 'packages' || fixedByVariable);
  if (forUser.some(({ what }) => what !== 'newer-ten-ai-base' && what !== 'host')) {
    const flags = [...new Set(forUser.map(({ node }) => `--stand-in ${node}`))].join(' ');
    // An inert controller makes a silent agent.
    const otherWay = forUser.some(({ role }) => role === 'control') ? [] : [`Or run it with ${flags}`];
    const lines = forUser.map(({ node, message }) => `  ${node}: ${message}`);
    throw new UserError([`${request.graph} is not ready to run.`, ...lines, ...otherWay].join('\n'));
  }
  for (const { node, what, message } of forUser) {
    const advice = what === 'host' ? ` It is inert here, unless you add --stand-in ${node}.` : '';
    progress.onLine(`Warning: ${node}: ${message}${advice}`);
  }
  const addons = nodes.filter((node) => node.lacks.some(({ what }) => what !== 'host')).map(({ addon }) => addon);
  await preparePackages(app, [...addons, ...(request.laterAddons ?? [])], variables, progress);
}
