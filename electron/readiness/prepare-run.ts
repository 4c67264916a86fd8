import {
  isHopeless,
  type KeylessPlan,
  type Lack,
  type NodeReadiness,
  preventsRun,
} from '../../shared/contract/readiness';
import type { App } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { type Progress, throwIfCancelled } from '../platform/run-tool';
import { graphToRun } from '../runner/plan-nodes';
import { graphReadiness, isInstallable, passesOlderText, type ReadinessRequest } from './graph-readiness';
import { preparePackages } from './prepare';

const OLDER_GRAPH =
  'It is a graph of an older generation of TEN, whose nodes hand each other text_data. No stand-in speaks that protocol.';

function olderNodes(app: App, graph: string): string[] {
  const { flat } = graphToRun(app, graph);
  return flat.nodes.filter((node) => passesOlderText(node, flat)).map(({ name }) => name);
}

/** The error that lists what the user must supply. It gives only advice that would make the agent speak. */
function notReady(app: App, graph: string, nodes: NodeReadiness[], keyless: boolean): UserError {
  const stuck = nodes.filter((node) => node.keyless === 'stuck');
  const list = (some: NodeReadiness[], counts: (lack: Lack) => boolean): string[] =>
    some.flatMap(({ node, lacks }) => lacks.filter(counts).map(({ message }) => `  ${node}: ${message}`));
  const older = stuck.some(({ node }) => olderNodes(app, graph).includes(node)) ? [OLDER_GRAPH] : [];

  const hopeless = list(stuck, (lack) => isHopeless(lack) || lack.what === 'host');
  if (hopeless.length > 0) return new UserError([`${graph} cannot run here.`, ...hopeless, ...older].join('\n'));
  const counts = (lack: Lack): boolean => !isInstallable(lack);
  const lines = keyless
    ? list(stuck, (lack) => counts(lack) && (older.length > 0 || lack.what !== 'variable'))
    : list(nodes, counts);
  const helped = nodes.filter((node) => node.keyless === 'stand-in' || node.keyless === 'dummies');
  const advice =
    stuck.length === 0
      ? 'Or run it with --keyless'
      : `Nothing can stand in for ${stuck.map(({ node }) => node).join(' and ')}. Once that is ready, --keyless runs the rest with no key.`;
  const advised = keyless || older.length > 0 || helped.length === 0 ? [] : [advice];
  return new UserError([`${graph} is not ready to run.`, ...lines, ...older, ...advised].join('\n'));
}

function refuseUselessStandIns(app: App, { graph, standIns = [] }: ReadinessRequest): void {
  const useless = olderNodes(app, graph).filter((node) => standIns.includes(node));
  if (useless.length > 0)
    throw new UserError(`${graph} cannot run with a stand-in for ${useless.join(' or ')}. ${OLDER_GRAPH}`);
}

function needingPackages(nodes: NodeReadiness[]): string[] {
  return nodes.filter(({ lacks }) => lacks.some(isInstallable)).map(({ addon }) => addon);
}

/** Installs the packages that the graph needs, or throws one `UserError` that lists all that the user must supply. */
export async function prepareRun(
  app: App,
  request: ReadinessRequest,
  variables: Variables,
  progress: Progress,
): Promise<void> {
  refuseUselessStandIns(app, request);
  const nodes = await graphReadiness(app, request, variables);
  if (nodes.some(({ lacks }) => lacks.some((lack) => preventsRun(lack) && !isInstallable(lack)))) {
    throw notReady(app, request.graph, nodes, false);
  }
  for (const { node, lacks, standInHelps } of nodes) {
    for (const { what, message } of lacks.filter((lack) => !preventsRun(lack))) {
      const inert = what === 'host' ? ' It is inert here.' : '';
      progress.onLine(
        `Warning: ${node}: ${message}${inert}${standInHelps ? ` Add --stand-in ${node} to run without it.` : ''}`,
      );
    }
  }
  await preparePackages(app, needingPackages(nodes), variables, progress).catch((error: unknown) => {
    const spare = nodes.every(({ lacks, standInHelps }) => standInHelps || !lacks.some(isInstallable));
    throw error instanceof UserError && spare ? new UserError(`${error.message}\nOr run it with --keyless`) : error;
  });
}

/** Chooses what the graph needs in order to speak with no key, and installs the packages of the nodes that stay. */
export async function prepareKeyless(
  app: App,
  request: ReadinessRequest,
  variables: Variables,
  progress: Progress,
): Promise<KeylessPlan & { nodes: NodeReadiness[] }> {
  refuseUselessStandIns(app, request);
  const nodes = await graphReadiness(app, request, variables);
  if (nodes.some(({ keyless }) => keyless === 'stuck')) throw notReady(app, request.graph, nodes, true);
  const staying = nodes.filter(({ keyless }) => keyless !== 'stand-in');
  await preparePackages(app, needingPackages(staying.filter(({ standInHelps }) => !standInHelps)), variables, progress);

  // A stand-in is there to fall back on, and nothing is installed for a node without which the agent still speaks.
  const speaking = staying.filter(({ standInHelps, standIn }) => standInHelps && standIn !== 'inert');
  await preparePackages(app, needingPackages(speaking), variables, progress).catch((error: unknown) => {
    throwIfCancelled(progress.signal);
    progress.onLine(errorMessage(error));
  });
  const after = needingPackages(staying).length > 0 ? await graphReadiness(app, request, variables) : nodes;
  const replaced = after.filter(({ keyless, lacks }) => keyless === 'stand-in' || lacks.some(isInstallable));
  return {
    nodes: after,
    standIns: [...(request.standIns ?? []), ...replaced.map(({ node }) => node)],
    dummies: nodes.filter(({ keyless }) => keyless === 'dummies').map(({ node }) => node),
  };
}
