import type { App, GraphBody, GraphNode, GraphRef } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { useSelection } from '../../core/document/selection';
import { useCanvas } from '../store';
import { t } from '../strings';

export function canEdit(): boolean {
  return useCanvas.getState().view?.editable === true;
}

/** The graph that the canvas edits. */
export function editing(): { app: App; body: GraphBody; ref: GraphRef } {
  const { view } = useCanvas.getState();
  if (!view?.editable || !view.app) throw new UserError(t('nothingToEdit'));
  return { app: view.app, body: view.body, ref: view.ref };
}

export function selectedNodes(): GraphNode[] {
  const ids = new Set(useSelection.getState().nodes);
  return canEdit() ? editing().body.nodes.filter(({ id }) => ids.has(id)) : [];
}

/** The selected node, when it is the only one. */
export function soleNode(): GraphNode | undefined {
  return useSelection.getState().nodes.length === 1 ? selectedNodes()[0] : undefined;
}

/** `base`, or `base_2` and so on. */
export function freeName(base: string, taken: { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let name = base;
  for (let count = 2; names.has(name); count++) name = `${base}_${count}`;
  return name;
}
