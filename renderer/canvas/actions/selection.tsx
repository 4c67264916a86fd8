import type { Edit } from '../../../shared/model/edit';
import { reveal, select, useSelection } from '../../core/document/selection';
import { edit } from '../../core/document/store';
import { selectedNodes, soleNode, windowState } from '../../core/window-state';
import { KindMark, pick, prompt, toast } from '../../ui';
import { keepPlacement, showDocument, useCanvas } from '../store';
import { t } from '../strings';
import { holdViewport } from '../viewport';
import { editedGraph } from './editing';

export async function deleteSelection(): Promise<void> {
  const { body, ref } = editedGraph();
  const nodes = selectedNodes(windowState()).map(({ id }) => id);
  const [gone, chosen] = [new Set(nodes), new Set(useSelection.getState().edges)];
  const edges = body.edges.filter(({ id, from, to }) => chosen.has(id) && !gone.has(from) && !gone.has(to));
  const edits = edges
    .filter((edge) => !edge.inferred)
    .map(({ from, to, kind, name }): Edit => ({ op: 'disconnect', in: ref, edge: { from, to, kind, name } }));
  if (nodes.length > 0) edits.push({ op: 'remove-nodes', in: ref, nodes });
  const [first] = edits;
  if (!first) {
    const route = edges[0]?.inferred;
    toast(route ? t('routeInCode', { file: route.file, line: route.line }) : t('routeAtRunTime'));
    return;
  }
  holdViewport();
  if (await edit(edits.length === 1 ? first : { op: 'batch', label: t('deleteLabel'), edits })) select({});
}

export async function renameSelection(): Promise<void> {
  const node = soleNode(windowState());
  if (!node) return;
  const { body, ref } = editedGraph();
  const name = await prompt({
    title: t('renameTitle', { name: node.name }),
    label: t('name'),
    initial: node.name,
    action: t('renameAction'),
    validate: (text) =>
      body.nodes.some((other) => other !== node && other.id === text) ? t('nameTaken', { name: text }) : undefined,
  });
  if (!name || name === node.name || !(await edit({ op: 'rename-node', in: ref, node: node.id, name }))) return;
  showDocument();
  keepPlacement();
  select({ nodes: [name] });
}

export function selectAll(): void {
  select({ nodes: [...useCanvas.getState().scene.cards.keys()] });
}

/** Lets the keyboard choose a wire: among those of the selected nodes, or among all. */
export async function pickWire(): Promise<void> {
  const nodes = new Set(useSelection.getState().nodes);
  const wires = [...useCanvas.getState().scene.wires.values()];
  const id = await pick({
    title: t('pickWire'),
    placeholder: t('wirePlaceholder'),
    empty: t('noWire'),
    items: wires
      .filter(({ from, to }) => nodes.size === 0 || nodes.has(from) || nodes.has(to))
      .map(({ id, from, to, kind, name }) => ({
        value: id,
        label: name,
        detail: `${from} → ${to}`,
        icon: <KindMark kind={kind} />,
      })),
  });
  if (id) reveal({ edges: [id] });
}
