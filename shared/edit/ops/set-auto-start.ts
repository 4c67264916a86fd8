import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireGraph } from '../lookup';

export function setAutoStart(draft: Draft, edit: EditOf<'set-auto-start'>): string {
  const { place, autoStart } = requireGraph(draft.app, edit.graph);
  if (autoStart !== edit.autoStart) draft.set(inside(place, 'auto_start'), String(edit.autoStart), 'name');
  return edit.autoStart ? `Start ${edit.graph} with the app` : `Do not start ${edit.graph} with the app`;
}
