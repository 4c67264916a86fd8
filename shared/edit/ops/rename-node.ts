import type { Place } from '../../model/app';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireBody, requireFreeNodeName, requireNode } from '../lookup';
import { exactNameFilters, referencesTo, warnOfCodeRoutes, warnOfSelectors } from '../references';

export function renameNode(draft: Draft, edit: EditOf<'rename-node'>): string {
  const { name } = edit;
  const body = requireBody(draft.app, edit.in);
  const node = requireNode(body, edit.node);
  const label = `Rename ${node.name} to ${name}`;
  if (name === node.name) return label;
  requireFreeNodeName(body, name, node.type === 'extension' ? node.app : undefined);
  warnOfCodeRoutes(draft, body, node);

  const filters = body.nodes
    .filter((other) => other.type === 'selector' && other.matches.includes(node.id))
    .flatMap((selector) => exactNameFilters(draft, inside(selector.place, 'filter'), node.name));
  draft.replaceStrings([
    ...[inside(node.place, 'name'), ...filters].map((place): [Place, string] => [place, name]),
    ...referencesTo(draft, body, [node]).map(({ place, key, prefix, suffix }): [Place, string] => [
      inside(place, key),
      prefix + name + suffix,
    ]),
  ]);
  warnOfSelectors(draft, body, requireBody(draft.app, edit.in));
  return label;
}
