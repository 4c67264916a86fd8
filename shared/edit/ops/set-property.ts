import { UserError } from '../../model/errors';
import { formatPath } from '../../model/json';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireBody, requireNode } from '../lookup';
import { requireSettings } from '../node-text';

export function setProperty(draft: Draft, edit: EditOf<'set-property'>): string {
  const { path, value } = edit;
  const node = requireNode(requireBody(draft.app, edit.in), edit.node);
  if (node.type === 'selector') throw new UserError(`"${node.name}" is a selector, which has no settings.`);
  const place = inside(node.place, 'property', ...path);
  const setting = path.length > 0 ? `${node.name}.${formatPath(path)}` : `the settings of ${node.name}`;
  if (value === undefined) {
    draft.remove([place]);
    return `Reset ${setting}`;
  }
  if (path.length === 0) requireSettings(value);
  draft.update(place, value);
  return `Set ${setting}`;
}
