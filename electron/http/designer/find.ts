import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { Addon, App, Graph, GraphNode } from '../../../shared/model/app';
import { MANIFEST } from '../../../shared/model/file-key';
import { valueIn } from '../../../shared/model/files';
import { belongsToApp } from '../../../shared/model/snapshot';
import type { Workspace } from '../../workspace/workspace';
import { NotFound } from './route';
import type { Loc } from './shapes';

/** What the early API calls the app and the group of a node that has none. Neither is written to a file. */
export const LOCAL_APP = 'localhost';
export const DEFAULT_GROUP = 'default';

export function appOf(given: string | null | undefined): string | undefined {
  return given === LOCAL_APP || given === null ? undefined : given;
}

/** A package of another type may be open too, and is no app. */
export function openApp(workspace: Workspace): App | undefined {
  const open = workspace.isOpen() ? workspace.app() : undefined;
  return open && (valueIn(open.snapshot, MANIFEST, ['type']) ?? 'app') === 'app' ? open : undefined;
}

export function findGraph(app: App, id: string): Graph {
  const graph = app.graphs.find(({ name }) => name === id);
  if (!graph) throw new NotFound(`Graph '${id}' not found`);
  return graph;
}

/** A name is enough unless several nodes have it. Then the app, and after it the group, decides. */
export function nodeAt<Node extends GraphNode>(nodes: readonly Node[], loc: Loc): Node | undefined {
  const named = nodes.filter((node) => node.name === loc[node.type]);
  const inApp = named.filter((node) => node.type !== 'extension' || !loc.app || appOf(node.app) === appOf(loc.app));
  return inApp.find((node) => node.type === 'extension' && node.group === loc.extension_group) ?? inApp[0];
}

export function findNode<Node extends GraphNode>(nodes: readonly Node[], loc: Loc): Node {
  const node = nodeAt(nodes, loc);
  if (!node) throw new NotFound(`Node '${loc.extension ?? loc.subgraph ?? loc.selector ?? ''}' not found in the graph`);
  return node;
}

export function installedAddons(app: App): Addon[] {
  return [...app.addons.values()].filter(belongsToApp).sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function findAddon(app: App, name: string): Addon {
  const addon = app.addons.get(name);
  if (!addon) throw new NotFound(`Extension '${name}' not found`);
  return addon;
}

/** The API needs no token, so it reaches no folder but the one that the user opened. */
export function requireOwnFolder({ snapshot: { root } }: App, given: string | null | undefined): void {
  const isRoot = (base: string): boolean => {
    try {
      return realpathSync(path.resolve(base, given ?? '.')) === realpathSync(root);
    } catch {
      return false;
    }
  };
  if (!isRoot(root) && !isRoot('.')) throw new NotFound(`App '${given}' not found: this server has only ${root}`);
}
