import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireBody, requireFreeNodeName, requireIdentifier } from '../lookup';
import { appForNewNode, groupForNewNode, inNeighboursOrder, requireSettings } from '../node-text';
import { objectText } from '../text/style';
import { followAddon } from './add-dependency';

export function addNode(draft: Draft, edit: EditOf<'add-node'>): string {
  const { name, addon, property } = edit;
  const body = requireBody(draft.app, edit.in);
  const app = appForNewNode(draft, body, edit.app);
  requireFreeNodeName(body, name, app);
  requireIdentifier(addon, 'an addon');
  if (edit.group !== undefined) requireIdentifier(edit.group, 'a group');
  if (property !== undefined) requireSettings(property);

  const strings = {
    type: 'extension',
    name,
    addon,
    extension_group: groupForNewNode(draft, body, edit.group, app),
    app,
  };
  const members = Object.fromEntries(Object.entries(strings).map(([key, value]) => [key, JSON.stringify(value)]));
  draft.append(inside(body.place, 'nodes'), [objectText({ ...inNeighboursOrder(draft, body, members), property })]);
  followAddon(draft, addon);
  draft.added.push(requireBody(draft.app, edit.in).nodes.at(-1)?.id ?? name);
  return `Add ${name}`;
}
