import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { BridgeChange } from '../../../shared/contract/launch';
import { planEdit } from '../../../shared/edit/plan-edit';
import { unifiedDiff } from '../../../shared/edit/unified-diff';
import type { App, Graph } from '../../../shared/model/app';
import { BRIDGE_ADDON } from '../../../shared/model/bridge';
import type { Edit, FileChange } from '../../../shared/model/edit';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { MANIFEST } from '../../../shared/model/file-key';
import type { Redactor } from '../../../shared/trace/redact';
import { redactFile } from '../../../shared/trace/redact-file';
import { productPath } from '../../platform/paths';
import { parseAddress } from './address';
import { bridgeEdits, isBridge } from './placement';

const TOKEN = 'token';

export const newToken = (): string => randomBytes(32).toString('hex');

function bridgeFolder({ snapshot, generation }: App): string {
  return path.join(snapshot.root, generation.packagesFolder, 'extension', BRIDGE_ADDON);
}

export async function copyBridge(to: string): Promise<void> {
  const filter = (source: string): boolean => path.basename(source) !== '__pycache__';
  await cp(productPath('addons', 'bridge', BRIDGE_ADDON), to, { recursive: true, filter });
}

export async function readToken(app: App): Promise<string> {
  const file = path.join(bridgeFolder(app), TOKEN);
  const token = (await readFile(file, 'utf8').catch(() => '')).trim();
  if (!token) throw new UserError(`${file} is missing or empty. Add the bridge again, and restart the agent.`);
  return token;
}

export interface BridgePlan {
  label: string;
  changes: FileChange[];
  /** The addon's folder, if the change writes it or removes it. */
  folder?: string;
}

/** Plans adding the bridge to a graph, or without `address`, removing it. The manifest is left alone. */
export function planBridge(app: App, graph: Graph, address?: string): BridgePlan {
  if (app.snapshot.lone) throw new UserError('This property file has no app folder to put the bridge in.');
  if (!app.generation.current) throw new UserError('The bridge does not run on older generations of TEN.');
  const nodes = graph.body.nodes.flatMap((node) => (node.type === 'extension' && isBridge(node) ? node.id : []));
  if (address !== undefined) parseAddress(address);
  else if (nodes.length === 0) throw new UserError(`The graph ${graph.name} has no bridge.`);
  const edits: Edit[] = address
    ? bridgeEdits(graph, address)
    : [{ op: 'remove-nodes', in: { graph: graph.name }, nodes }];
  const label = address ? 'Add the bridge' : 'Remove the bridge';
  const { changes } = planEdit(app, { op: 'batch', label, edits });
  const stillUsed =
    !address && app.graphs.some((other) => other.name !== graph.name && other.flat.nodes.some(isBridge));
  return {
    label,
    changes: changes.filter(({ file }) => file !== MANIFEST),
    folder: stillUsed ? undefined : bridgeFolder(app),
  };
}

export function describeBridgePlan(app: App, { changes, folder }: BridgePlan, redactor: Redactor): BridgeChange {
  return { diff: unifiedDiff(app.snapshot, changes, (text) => redactFile(text, redactor)).text, folder };
}

/** The token stays as it is, since agents that are running have it. */
async function installBridge(folder: string): Promise<void> {
  await copyBridge(folder);
  await writeFile(path.join(folder, '.gitignore'), `${TOKEN}\n__pycache__\n`);
  const file = path.join(folder, TOKEN);
  if (!existsSync(file)) await writeFile(file, `${newToken()}\n`, { mode: 0o600 });
}

/** The graph never names an addon that is not there, so the folder comes first and goes last. */
export async function changeBridge({ folder }: BridgePlan, adding: boolean, saveGraph: () => void): Promise<void> {
  const failed = (error: unknown): never => {
    throw new UserError(`Cannot ${adding ? 'write' : 'remove'} ${folder}: ${errorMessage(error)}`);
  };
  if (adding && folder) await installBridge(folder).catch(failed);
  saveGraph();
  if (!adding && folder) await rm(folder, { recursive: true, force: true }).catch(failed);
}
