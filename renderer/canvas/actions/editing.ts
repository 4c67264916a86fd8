import type { App, GraphBody, GraphRef } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { useCanvas } from '../store';
import { t } from '../strings';

export function canEdit(): boolean {
  return useCanvas.getState().view?.editable === true;
}

/** Returns the graph that the canvas edits, and throws if there is none. */
export function editedGraph(): { app: App; body: GraphBody; ref: GraphRef } {
  const { view } = useCanvas.getState();
  if (!view?.editable || !view.app) throw new UserError(t('nothingToEdit'));
  return { app: view.app, body: view.body, ref: view.ref };
}

export function namesOf(named: { name: string }[]): Set<string> {
  return new Set(named.map(({ name }) => name));
}
