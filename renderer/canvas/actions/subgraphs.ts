import { boundsOf } from '../../../shared/drawing/geometry';
import { freeName } from '../../../shared/edit/lookup';
import { reveal, select, showGraph } from '../../core/document/selection';
import { edit } from '../../core/document/store';
import { selectedNodes, soleNode, windowState } from '../../core/window-state';
import { prompt, toast } from '../../ui';
import { moveCards, showDocument, useCanvas } from '../store';
import { t } from '../strings';
import { editedGraph, namesOf } from './editing';

export function enterSubgraph(): void {
  const node = soleNode(windowState());
  if (node?.type !== 'subgraph') return;
  const { graph, subgraphs = [] } = editedGraph().ref;
  if (node.body) showGraph({ graph, subgraphs: [...subgraphs, node.id] });
  else toast(t('importFailedHint', { name: node.importUri }), { tone: 'danger' });
}

export function leaveSubgraph(): void {
  const { graph, subgraphs = [] } = editedGraph().ref;
  reveal({ graph: { graph, subgraphs: subgraphs.slice(0, -1) }, nodes: subgraphs.slice(-1) });
}

export async function makeSubgraph(): Promise<void> {
  const { body, ref } = editedGraph();
  const nodes = selectedNodes(windowState()).map(({ id }) => id);
  const name = await prompt({
    title: t('makeSubgraphTitle'),
    message: t('makeSubgraphHint', { count: nodes.length }),
    label: t('name'),
    initial: freeName('subgraph', namesOf(body.nodes)),
    action: t('create'),
  });
  const corner = boundsOf(nodes.flatMap((id) => useCanvas.getState().placement.get(id) ?? []));
  if (!name || !(await edit({ op: 'extract-subgraph', in: ref, nodes, name }))) return;
  showDocument();
  moveCards([[name, corner]]);
  select({ nodes: [name] });
}
