import { checkApp } from '../../../shared/check/check-app';
import type { Problem } from '../../../shared/check/problem';
import { applyChanges } from '../../../shared/edit/apply';
import type { Edit } from '../../../shared/edit/edit';
import { planEdit } from '../../../shared/edit/plan-edit';
import { UserError } from '../../../shared/errors';
import { readApp } from '../../../shared/format/read-app';
import type { App } from '../../../shared/graph/model';
import type { Workspace } from '../../backend/service';

/** A graph is built step by step, and its addons may be installed afterwards. */
const UNFINISHED = ['no-extension', 'addon-missing'];

/** The errors of `after` that `before` did not have. Lines move, so errors are told apart by what they are about. */
function newErrors(before: App, after: App): Problem[] {
  const errorsOf = (app: App): Problem[] =>
    checkApp(app).filter(({ severity, rule }) => severity === 'error' && !UNFINISHED.includes(rule));
  const keyOf = ({ rule, graph, node, edge }: Problem): string => JSON.stringify([rule, graph, node, edge]);
  const known = new Map<string, number>();
  for (const key of errorsOf(before).map(keyOf)) known.set(key, (known.get(key) ?? 0) + 1);
  return errorsOf(after).filter((problem) => {
    const left = known.get(keyOf(problem)) ?? 0;
    known.set(keyOf(problem), left - 1);
    return left <= 0;
  });
}

/** Makes the edits as one undo step that every window shows, unless they would give the app a new error. */
export function commit(workspace: Workspace, label: string, edits: Edit[]): void {
  const app = workspace.app();
  const { changes } = planEdit(app, { op: 'batch', label, edits });
  if (changes.length === 0) return;
  const errors = newErrors(app, readApp(applyChanges(app.snapshot, changes)));
  if (errors.length > 0) throw new UserError(errors.map(({ message, rule }) => `${message} (${rule})`).join('\n'));
  workspace.apply(`${label} (API)`, changes);
}
