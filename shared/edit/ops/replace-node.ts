import { UserError } from '../../model/errors';
import { inside } from '../../model/report';
import { carryOver } from '../carry-over';
import type { Draft } from '../draft';
import { type EditOf, requireBody, requireIdentifier, requireNode } from '../lookup';
import { requireSettings } from '../node-text';
import { warnOfSelectors } from '../references';
import { followAddon } from './add-dependency';

export function replaceNode(draft: Draft, edit: EditOf<'replace-node'>): string {
  const { addon, property } = edit;
  const body = requireBody(draft.app, edit.in);
  const node = requireNode(body, edit.node);
  if (node.type !== 'extension')
    throw new UserError(`"${node.name}" is a ${node.type}, so it has no addon to replace.`);
  requireIdentifier(addon, 'an addon');

  const settings = inside(node.place, 'property');
  if (property === undefined) {
    const kept = carryOver(draft.app, node, addon);
    draft.remove(
      Object.keys(node.property)
        .filter((key) => !Object.hasOwn(kept, key))
        .map((key) => inside(settings, key)),
    );
  } else {
    requireSettings(property);
    if (draft.value(settings) !== undefined || property.includes('"')) draft.update(settings, property, 'value');
  }
  draft.update(inside(node.place, 'addon'), JSON.stringify(addon));
  followAddon(draft, addon);
  warnOfSelectors(draft, body, requireBody(draft.app, edit.in));
  return `Replace ${node.name} with ${addon}`;
}
