import { existsSync } from 'node:fs';
import path from 'node:path';
import type { App, ExtensionNode, Graph } from '../../../shared/model/app';
import { BRIDGE_ADDON } from '../../../shared/model/bridge';
import type { Edit } from '../../../shared/model/edit';
import type { RunRequest } from '../../../shared/model/run-requests';
import { settingsOf } from '../../../shared/model/settings';
import type { Variables } from '../../../shared/model/variables';
import { dummyVariables } from '../../runner/nodes/variables';
import { unchosenStandIn } from '../../runner/stand-ins';

/** Says where each node of a bridged run lives. */
export interface Placement {
  /** These run in TEN as the graph has them. */
  native: string[];
  /** The bridge takes these nodes' names, and Patchbay runs them: stand-ins, and addons that come with Patchbay. */
  hosted: string[];
  /** The bridge takes the name of a voice that it could not reach otherwise, and TEN runs the voice beside the graph. */
  wrapped: string[];
  /** The dummy values that a launch adds to the app's environment, by node. */
  dummies: Record<string, Variables>;
}

export const isBridge = ({ addon }: Pick<ExtensionNode, 'addon'>): boolean => addon === BRIDGE_ADDON;

/** Gives the graph as a run shows it. */
export function withoutBridge(graph: Graph): Graph {
  return { ...graph, flat: { ...graph.flat, nodes: graph.flat.nodes.filter((node) => !isBridge(node)) } };
}

/** Says why the bridge cannot be loaded into this app, if it cannot. */
export function whyNoBridge({ generation, snapshot }: App): string | undefined {
  if (!generation.current) return 'The app is of an older generation of TEN.';
  const needed = ['system/ten_runtime_python', 'addon_loader/python_addon_loader'];
  const missing = needed.filter((folder) => !existsSync(path.join(snapshot.root, generation.packagesFolder, folder)));
  const names = missing.map((folder) => path.basename(folder)).join(' and ');
  return names ? `The bridge is a Python addon, and the app has not installed ${names}.` : undefined;
}

/** An agent that something else starts is taken as it is. */
export function allNative(graph: Graph): Placement {
  return { native: graph.flat.nodes.map(({ name }) => name), hosted: [], wrapped: [], dummies: {} };
}

export function placeNodes(
  app: App,
  graph: Graph,
  { standIns = [], dummies = [] }: Pick<RunRequest, 'standIns' | 'dummies'>,
  variables: Variables,
): Placement {
  function placeOf(node: ExtensionNode): keyof Omit<Placement, 'dummies'> {
    const addon = app.addons.get(node.addon);
    if (standIns.includes(node.name)) return 'hosted';
    // TEN reads a subgraph from disk, so a node in one cannot be changed for a run.
    if (!addon || !graph.body.nodes.some(({ name }) => name === node.name)) return 'native';
    if (addon.origin === 'bundled' && !unchosenStandIn(app, node)) return 'hosted';
    return node.role === 'tts' && addon.language !== 'python' && addon.origin === 'installed' ? 'wrapped' : 'native';
  }
  const lacking = graph.flat.nodes.filter(({ name }) => dummies.includes(name));
  const placement: Placement = {
    native: [],
    hosted: [],
    wrapped: [],
    dummies: Object.fromEntries(lacking.map((node) => [node.name, dummyVariables(settingsOf(app, node), variables)])),
  };
  for (const node of graph.flat.nodes) placement[placeOf(node)].push(node.name);
  return placement;
}

/** Gives the edits that leave the graph with one bridge, which calls this address. */
export function bridgeEdits(graph: Graph, address: string): Edit[] {
  const inGraph = { graph: graph.name };
  // The agent server fills in `channel` wherever a node has that setting.
  const property = JSON.stringify({ address, graph: graph.name, channel: '' });
  const present = graph.body.nodes.find((node) => node.type === 'extension' && isBridge(node));
  return present
    ? [{ op: 'set-property', in: inGraph, node: present.id, path: [], value: property }]
    : [{ op: 'add-node', in: inGraph, name: BRIDGE_ADDON, addon: BRIDGE_ADDON, group: BRIDGE_ADDON, property }];
}
