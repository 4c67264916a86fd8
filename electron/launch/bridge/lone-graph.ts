import type { Addon, Graph } from '../../../shared/model/app';
import { MESSAGE } from '../../../shared/model/message-names';
import type { RunContext } from '../../runner/nodes/instance';
import { effectiveSettings } from '../../runner/nodes/settings';
import type { NodeSpec } from '../../runner/nodes/spec';

/** A swap listens for these, whether or not the voice declares them. */
const VOICE_REPORTS = [MESSAGE.ttsAudioStart, MESSAGE.ttsAudioEnd, MESSAGE.error];

/**
 * Gives a graph of this one node, which TEN starts beside the agent's and whose messages come to the bridge. It throws
 * on an unset variable or a setting that does not fit, either of which would end the whole app.
 */
export function loneGraph({ app, variables }: RunContext, graph: Graph, addon: Addon, spec: NodeSpec): string {
  // TEN does not read a Node.js addon's defaults, and that must not be hidden.
  const asTenReads = addon.language === 'nodejs' ? { ...addon, defaults: {} } : addon;
  const { json } = effectiveSettings({ app, addon: asTenReads, own: spec.property, place: spec.place, variables });
  const extension = spec.name;
  const sent = [
    ...graph.flat.edges.filter(({ from }) => from === extension),
    ...addon.api.messages.filter(({ direction }) => direction === 'out'),
    ...VOICE_REPORTS.map((name) => ({ kind: 'data', name })),
  ];
  const exposed = new Set(sent.map(({ kind, name }) => JSON.stringify({ type: `${kind}_out`, name, extension })));
  const node = JSON.stringify({ type: 'extension', name: extension, addon: addon.name, extension_group: extension });
  // The settings stay text, so that `1.0` stays a float.
  return `{"nodes": [${node.slice(0, -1)}, "property": ${json}}], "exposed_messages": [${[...exposed].join(', ')}]}`;
}
