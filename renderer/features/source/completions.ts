import { findNodeAtLocation, getLocation } from 'jsonc-parser';
import { MESSAGE_KINDS } from '../../../shared/model/api';
import type { App } from '../../../shared/model/app';
import type { JsonPath } from '../../../shared/model/json';
import { parseDocument } from '../../../shared/model/json-text/document';
import { formatPlaceholder } from '../../../shared/model/placeholders';
import type { FileKey } from '../../../shared/model/snapshot';
import { textOf } from '../../core/document/text';
import { formFields } from '../../forms/fields';

export interface Completion {
  text: string;
  detail?: string;
}

/**
 * Offers what only this app can tell about a spot: its addons, nodes, messages, settings and variables. It reads the
 * text's tree and not the model, because text that is being typed seldom parses.
 */
export function completionsAt(app: App, file: FileKey, offset: number): Completion[] {
  const { text, tree } = parseDocument(textOf(app.snapshot, file) ?? '');
  if (!tree) return [];
  const { path, isAtPropertyKey } = getLocation(text, offset);
  const nodeAt = (at: JsonPath) => findNodeAtLocation(tree, [...at]);
  const stringAt = (at: JsonPath): string => String(nodeAt(at)?.value ?? '');
  const section = path.findIndex(
    (step, i) => (step === 'nodes' || step === 'connections') && typeof path[i + 1] === 'number',
  );
  if (section < 0) return [];
  const item = path.slice(0, section + 2);
  const inner = path.slice(section + 2);

  if (path[section] === 'nodes') {
    if (inner[0] === 'addon' && !isAtPropertyKey) {
      return [...app.addons.values()].map(({ name, description }) => ({ text: name, detail: description }));
    }
    if (inner[0] !== 'property' || inner.length < 2) return [];
    if (!isAtPropertyKey) return app.snapshot.variables.map((variable) => ({ text: formatPlaceholder({ variable }) }));
    const addon = app.addons.get(stringAt([...item, 'addon']));
    let fields = formFields({
      schema: addon?.api.property,
      own: '{}',
      defaults: JSON.stringify(addon?.defaults ?? {}),
    });
    for (const step of inner.slice(1, -1)) fields = fields.find(({ key }) => key === step)?.children ?? [];
    return fields
      .filter(({ key }) => !nodeAt([...path.slice(0, -1), key]))
      .map(({ key, declared }) => ({ text: key, detail: declared?.type }));
  }

  if (isAtPropertyKey) return [];
  const list = [...path.slice(0, section), 'nodes'];
  const nodes = (nodeAt(list)?.children ?? []).map((_, index) => ({
    type: stringAt([...list, index, 'type']),
    name: stringAt([...list, index, 'name']),
    addon: stringAt([...list, index, 'addon']),
  }));
  const named = nodes.filter(({ type }) => type === inner.at(-1));
  if (named.length > 0) return named.map(({ name, addon }) => ({ text: name, detail: addon }));

  const kind = MESSAGE_KINDS.find((candidate) => candidate === inner[0]);
  if (!kind || (inner[2] !== 'name' && inner[2] !== 'names')) return [];
  const flow = path.slice(0, section + 4);
  const receives = nodeAt([...flow, 'source']) !== undefined;
  const peerList = [...flow, receives ? 'source' : 'dest'];
  const peers = (nodeAt(peerList)?.children ?? []).map((_, index) => stringAt([...peerList, index, 'extension']));
  const declaredBy = (name: string, incoming: boolean): Completion[] =>
    (app.addons.get(nodes.find((node) => node.name === name)?.addon ?? '')?.api.messages ?? [])
      .filter((message) => message.kind === kind && message.direction === (incoming ? 'in' : 'out'))
      .map((message) => ({ text: message.name, detail: name }));
  const all = [
    ...peers.flatMap((peer) => declaredBy(peer, !receives)),
    ...declaredBy(stringAt([...item, 'extension']), receives),
  ];
  return [...new Map(all.map((completion) => [completion.text, completion])).values()];
}
