import { applyChanges } from '../../../shared/edit/apply';
import { planEdit } from '../../../shared/edit/plan-edit';
import { graphTemplate, REALTIME_ADDON } from '../../../shared/edit/templates';
import type { Edit } from '../../../shared/model/edit';
import { assembleApp, readFile } from '../load';
import { saveFiles } from '../save';
import { pickFiles } from '../source-file';
import { readableLibrary } from './borrow';
import { addonsBelow } from './folders';

export function libraryHasRealtimeModel(): boolean {
  return readableLibrary().some((folder) => addonsBelow(folder).some(({ name }) => name === REALTIME_ADDON));
}

/** Gives a new realtime app its model and a controller from the library, each as a dependency. */
export function fillRealtimeApp(root: string, graph: string): void {
  const app = assembleApp({ root }, (key) => readFile({ root }, key, new Map()));
  const edits: Edit[] = [
    { op: 'delete-graph', graph },
    { op: 'create-graph', name: graph, body: graphTemplate(app, 'realtime') },
    { op: 'add-dependency', addon: REALTIME_ADDON },
  ];
  const { changes } = planEdit(app, { op: 'batch', label: 'Fill the template', edits });
  const changed = changes.map(({ file }) => file);
  saveFiles(
    root,
    pickFiles(applyChanges(app.snapshot, changes).files, changed),
    pickFiles(app.snapshot.files, changed),
  );
}
