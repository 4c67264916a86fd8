import { planEdit } from '../../../shared/edit/plan-edit';
import type { App } from '../../../shared/model/app';
import type { Edit } from '../../../shared/model/edit';
import { UserError } from '../../../shared/model/errors';
import type { Problem } from '../../../shared/model/problem';
import { newProblems, previewApp } from '../../workspace/preview';
import type { Workspace } from '../../workspace/workspace';

/** A graph is built step by step: its addons may be installed afterwards, and a node may get its settings later. */
function isUnfinished({ graphs }: App, { rule, graph, node }: Problem): boolean {
  if (rule !== 'node-property') return rule === 'no-extension' || rule === 'addon-missing';
  const owner = graphs.find(({ name }) => name === graph)?.flat.nodes.find(({ id }) => id === node);
  return owner !== undefined && Object.keys(owner.property).length === 0;
}

/** Makes the edits as one undo step that every window shows, unless they would give a graph a new error. */
export async function commit(
  workspace: Workspace,
  label: string,
  edits: Edit[],
  { save }: { save: boolean },
): Promise<void> {
  const app = workspace.app();
  const { changes } = planEdit(app, { op: 'batch', label, edits });
  if (changes.length === 0) return save ? workspace.save() : undefined;
  const after = previewApp(app, changes);
  const errors = newProblems(app, after).filter((each) => each.severity === 'error' && !isUnfinished(after, each));
  if (errors.length > 0) throw new UserError(errors.map(({ message, rule }) => `${message} (${rule})`).join('\n'));
  if (save) workspace.applyAndSave(`${label} (API)`, changes);
  else workspace.apply(`${label} (API)`, changes);
}
