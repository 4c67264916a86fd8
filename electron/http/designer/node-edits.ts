import { changedSettings } from '../../../shared/edit/changed-settings';
import type { Edit } from '../../../shared/edit/edit';
import type { JsonPath, JsonText } from '../../../shared/format/json';
import type { ExtensionNode } from '../../../shared/graph/model';
import { appOf, DEFAULT_GROUP } from './find';
import type { WireExtension } from './shapes';

/** Gives a part of one node of the request, as it was sent. */
export type SentNode = (path: JsonPath) => JsonText | undefined;

export function addEdit(graph: string, wanted: WireExtension, sent: SentNode): Edit {
  return {
    op: 'add-node',
    in: { graph },
    name: wanted.name,
    addon: wanted.addon,
    app: appOf(wanted.app),
    group: wanted.extension_group ?? undefined,
    property: wanted.property ? sent(['property']) : undefined,
  };
}

/** Gives a node the wanted addon and settings, and touches only what differs. */
export function updateEdits(
  graph: string,
  node: ExtensionNode,
  wanted: Pick<WireExtension, 'addon' | 'property'>,
  sent: SentNode,
): Edit[] {
  const target = { in: { graph }, node: node.id };
  if (wanted.addon !== node.addon) {
    return [
      { op: 'replace-node', ...target, addon: wanted.addon, property: (wanted.property && sent(['property'])) || '{}' },
    ];
  }
  return changedSettings(node.property, wanted.property ?? {}).map(({ path }) => ({
    op: 'set-property',
    ...target,
    path,
    value: sent(['property', ...path]),
  }));
}

export function regroups(node: ExtensionNode, { extension_group: group }: WireExtension): boolean {
  return !!group && group !== (node.group ?? DEFAULT_GROUP);
}
