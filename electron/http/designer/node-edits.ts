import { changedSettings } from '../../../shared/edit/changed-settings';
import { settingPlace } from '../../../shared/graph/body-index';
import type { App, ExtensionNode } from '../../../shared/model/app';
import type { Edit } from '../../../shared/model/edit';
import { forEachLeaf, type JsonPath, type JsonText, valueAt } from '../../../shared/model/json';
import { integerIn, numberSpelling } from '../../../shared/model/json-text/spelling';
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
  { snapshot }: App,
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
  const paths = changedSettings(node.property, wanted.property ?? {}).map(({ path }) => path);
  forEachLeaf(wanted.property ?? {}, (value, path) => {
    if (typeof value !== 'number' || value !== valueAt(node.property, path)) return;
    const spelling = sent(['property', ...path]) ?? '';
    // A client in JavaScript cannot help sending `1` for `1.0`, so only another spelling is meant as a change.
    const written = numberSpelling(snapshot, settingPlace(node, path)) ?? '';
    if (spelling !== JSON.stringify(value) && integerIn(spelling) !== integerIn(written)) paths.push([...path]);
  });
  return paths.map((path) => ({
    op: 'set-property',
    ...target,
    path,
    value: sent(['property', ...path]),
  }));
}

export function regroups(node: ExtensionNode, { extension_group: group }: WireExtension): boolean {
  return !!group && group !== (node.group ?? DEFAULT_GROUP);
}
