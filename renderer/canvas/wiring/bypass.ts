import { type Bypass, bypassOf } from '../../../shared/check/bypassed-wires';
import { type App, type EdgeKey, findBody, type GraphBody } from '../../../shared/model/app';
import type { Problem } from '../../../shared/model/problem';
import { useSelection } from '../../core/document/selection';
import { currentApp, edit } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { toast } from '../../ui';
import { t } from '../strings';

type Replacement = NonNullable<Problem['replace']>;

/** Code addresses the nodes of the running graph, so a subgraph's wires are left to the checker. */
export function bypassIn(app: App, body: GraphBody, edge: EdgeKey): Bypass | undefined {
  const flat = app.graphs.find((graph) => graph.body === body)?.flat;
  return flat && bypassOf(app, flat, edge);
}

/** Opens Replace for the node that the code addresses, and afterwards offers to remove the one that brought the addon. */
export async function replaceInstead({ node, addon, spare }: Replacement): Promise<void> {
  const { graph } = useSelection.getState();
  await invoke('replace.open', { node, addon });
  const now = graph && findBody(currentApp(), graph)?.nodes.find(({ id }) => id === node);
  if (!graph || now?.type !== 'extension' || now.addon !== addon) return;
  const run = (): Promise<unknown> => edit({ op: 'remove-nodes', in: graph, nodes: [spare] });
  toast(t('spare', { node, addon, spare }), { tone: 'success', action: { label: t('removeSpare', { spare }), run } });
}

export function replaceAction(replacement: Replacement): { label: string; run(): Promise<void> } {
  return { label: t('replaceInstead', { node: replacement.node }), run: () => replaceInstead(replacement) };
}
