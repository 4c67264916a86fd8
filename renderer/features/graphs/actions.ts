import { freeName } from '../../../shared/edit/lookup';
import { graphTemplate } from '../../../shared/edit/templates';
import type { Graph } from '../../../shared/model/app';
import { namesOf } from '../../canvas/actions/editing';
import { focusCanvas } from '../../canvas/viewport';
import { showGraph } from '../../core/document/selection';
import { currentApp, edit, saveLayout, useDocument } from '../../core/document/store';
import { confirm, prompt } from '../../ui';
import { t } from './strings';

function askName(title: string, initial: string, action: string, own?: string): Promise<string | undefined> {
  const taken = (name: string): boolean => name !== own && currentApp().graphs.some((graph) => graph.name === name);
  return prompt({
    title,
    label: t('name'),
    initial,
    action,
    validate: (name) => (taken(name) ? t('taken', { name }) : undefined),
  });
}

/** Positions are kept by the graph's name, as are those of its subgraphs. */
async function copyLayouts(from: string, to: string): Promise<void> {
  const own = Object.entries(useDocument.getState().layouts).filter(([key]) => `${key}/`.startsWith(`${from}/`));
  await Promise.all(own.map(([key, positions]) => saveLayout(to + key.slice(from.length), positions)));
}

export async function createGraph(template: 'empty' | 'cascade' | 'realtime'): Promise<void> {
  const suggested = freeName(template === 'empty' ? 'new_graph' : `${template}_agent`, namesOf(currentApp().graphs));
  const name = await askName(t(`new.${template}`).replace('…', ''), suggested, t('create'));
  if (!name) return;
  const body = template === 'empty' ? undefined : graphTemplate(currentApp(), template);
  if (!(await edit({ op: 'create-graph', name, body }))) return;
  showGraph({ graph: name });
  focusCanvas();
}

export async function duplicateGraph({ name: graph }: Graph): Promise<void> {
  const name = await askName(
    t('duplicateTitle', { graph }),
    freeName(`${graph}_copy`, namesOf(currentApp().graphs)),
    t('duplicateAction'),
  );
  if (!name || !(await edit({ op: 'duplicate-graph', graph, name }))) return;
  const copied = copyLayouts(graph, name);
  showGraph({ graph: name });
  await copied;
}

export async function renameGraph({ name: graph }: Graph): Promise<void> {
  const name = await askName(t('renameTitle', { graph }), graph, t('renameAction'), graph);
  if (!name || name === graph) return;
  // The canvas follows the rename at once, and must find the positions there.
  const copied = copyLayouts(graph, name);
  if (await edit({ op: 'rename-graph', graph, name })) showGraph({ graph: name });
  await copied;
}

export async function deleteGraph({ name: graph, body }: Graph): Promise<void> {
  const message = t('deleteHint', { count: body.nodes.length });
  if (await confirm({ title: t('deleteTitle', { graph }), message, action: t('deleteAction'), danger: true })) {
    await edit({ op: 'delete-graph', graph });
  }
}

export async function toggleAutoStart({ name: graph, autoStart }: Graph): Promise<void> {
  await edit({ op: 'set-auto-start', graph, autoStart: !autoStart });
}
