import { type Lack, type NodeReadiness, preventsRun } from '../../shared/contract/readiness';
import type { App, ExtensionNode, FlatGraph } from '../../shared/model/app';
import { getOwn } from '../../shared/model/json';
import { MESSAGE } from '../../shared/model/message-names';
import type { RunRequest } from '../../shared/model/run-requests';
import { mergeProperty, withDefaults } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import { graphToRun } from '../runner/plan-nodes';
import { standInFor, unchosenStandIn } from '../runner/stand-ins';
import { isWithoutKey } from './keys';
import { lacksOf } from './lacks';
import { outsideCalls } from './outside-calls';

export type ReadinessRequest = Pick<RunRequest, 'graph' | 'standIns' | 'overrides'>;

/** Says whether the node decides what the agent says. Nothing can stand in for that. */
function directs({ id, role }: ExtensionNode, { edges }: FlatGraph): boolean {
  return (
    role === 'control' || (role === 'other' && edges.some(({ from, name }) => from === id && name === MESSAGE.ttsText))
  );
}

/** Older agents have no controller, and their models and voices hand each other `text_data`, which no stand-in speaks. */
export function passesOlderText({ id, role }: ExtensionNode, { nodes, edges }: FlatGraph): boolean {
  if ((role !== 'asr' && role !== 'llm' && role !== 'tts') || nodes.some((node) => node.role === 'control'))
    return false;
  const names = edges.filter(({ from, to }) => from === id || to === id).map(({ name }) => name);
  const current: string[] = [MESSAGE.asrResult, MESSAGE.chatCompletion, MESSAGE.ttsText];
  return names.includes(MESSAGE.text) && !names.some((name) => current.includes(name));
}

/** Installing the addon would not help, as it would be of the older generation too. */
function olderAndAbsent({ addon }: ExtensionNode): Lack {
  return {
    what: 'old-api',
    message: `${addon} is not in this app, and is wired as an addon of an older generation of TEN.`,
  };
}

/** Says whether Patchbay can supply it by installing packages. */
export function isInstallable({ what, fixedByVariable }: Lack): boolean {
  return what === 'packages' && !fixedByVariable;
}

async function nodeReadiness(
  app: App,
  graph: FlatGraph,
  node: ExtensionNode,
  request: ReadinessRequest,
  variables: Variables,
): Promise<NodeReadiness> {
  const standIn = standInFor(node, graph);
  const isController = directs(node, graph);
  const alwaysStandIn = unchosenStandIn(app, node) === standIn && !isController;
  const replaced = alwaysStandIn || request.standIns?.includes(node.name);
  const property = mergeProperty(node.property, getOwn(request.overrides ?? {}, node.name) ?? {});
  const older = passesOlderText(node, graph);
  const lacks = replaced
    ? []
    : older && !app.addons.has(node.addon)
      ? [olderAndAbsent(node)]
      : await lacksOf(app, node.addon, property, variables);
  const addon = replaced ? undefined : app.addons.get(node.addon);
  const settings = withDefaults(addon, property);
  const standInHelps = !isController && !older;

  function keyless(): NodeReadiness['keyless'] {
    const forUser = lacks.filter((lack) => !isInstallable(lack));
    if (standInHelps)
      return forUser.length > 0 || (addon && isWithoutKey(app, addon, settings, variables)) ? 'stand-in' : 'keep';
    const beyondDummies = forUser.filter(({ what }) => what !== 'variable' || !isController);
    if (beyondDummies.some((lack) => preventsRun(lack) || lack.what === 'host')) return 'stuck';
    return forUser.length > beyondDummies.length ? 'dummies' : 'keep';
  }

  const calls = isController && addon ? outsideCalls(app, addon, settings, variables) : undefined;
  const callsOut = calls && (calls.hosts.length > 0 ? calls.hosts : calls.clients);
  return {
    node: node.name,
    addon: node.addon,
    role: node.role,
    lacks,
    standIn,
    alwaysStandIn,
    standInHelps,
    keyless: keyless(),
    ...(callsOut?.length && { callsOut }),
  };
}

/** Gives each node of a graph with what it lacks. One that gets a stand-in lacks nothing. */
export function graphReadiness(app: App, request: ReadinessRequest, variables: Variables): Promise<NodeReadiness[]> {
  const { flat } = graphToRun(app, request.graph);
  return Promise.all(flat.nodes.map((node) => nodeReadiness(app, flat, node, request, variables)));
}
