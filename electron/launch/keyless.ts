import type { KeylessPlan, NodeReadiness } from '../../shared/contract/readiness';
import type { App, ExtensionNode } from '../../shared/model/app';
import { getOwn } from '../../shared/model/json';
import { mergeProperty, withDefaults } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import { graphReadiness, type ReadinessRequest } from '../readiness/graph-readiness';
import { isWithoutKey } from '../readiness/keys';
import { emptyVariables } from '../runner/nodes/variables';
import { graphToRun, nodeNamed } from '../runner/plan-nodes';
import { isBridge } from './bridge/placement';
import { TALKING_ADDON } from './plan';

/** Any transport but a plain socket needs an account, or a call to answer. */
export function needsAccount({ role, addon }: ExtensionNode): boolean {
  return role === 'transport' && addon !== TALKING_ADDON;
}

/** Chooses the stand-ins for a launch without keys. TEN runs every language, so only keys and installs count. */
export async function keylessOnTen(
  app: App,
  request: ReadinessRequest,
  variables: Variables,
): Promise<KeylessPlan & { nodes: NodeReadiness[] }> {
  const graph = graphToRun(app, request.graph);
  function choose({ node: name, standInHelps }: NodeReadiness): NodeReadiness['keyless'] {
    const node = nodeNamed(graph, name);
    if (isBridge(node)) return 'keep';
    const addon = app.addons.get(node.addon);
    const settings = withDefaults(addon, mergeProperty(node.property, getOwn(request.overrides ?? {}, name) ?? {}));
    const lacksVariable = emptyVariables(settings, variables).some(({ why }) => why !== 'blank-default');
    if (!standInHelps) return lacksVariable ? 'dummies' : 'keep';
    if (needsAccount(node)) return 'stand-in';
    if (addon?.origin !== 'installed' && addon?.origin !== 'bundled') return 'stand-in';
    const lacksKey = node.role !== 'transport' && isWithoutKey(app, addon, settings, variables);
    return lacksVariable || lacksKey ? 'stand-in' : 'keep';
  }
  const nodes = (await graphReadiness(app, request, variables)).map((node) => ({ ...node, keyless: choose(node) }));
  const named = (choice: NodeReadiness['keyless']): string[] =>
    nodes.filter(({ keyless }) => keyless === choice).map(({ node }) => node);
  return {
    nodes,
    standIns: [...new Set([...(request.standIns ?? []), ...named('stand-in')])],
    dummies: named('dummies'),
  };
}
