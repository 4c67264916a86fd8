import type { Addon, App, ExtensionNode, FlatGraph, Role } from '../../shared/model/app';
import { BRIDGE_ADDON } from '../../shared/model/bridge';
import type { JsonObject } from '../../shared/model/json';
import { MESSAGE } from '../../shared/model/message-names';
import type { StandInKind } from '../../shared/model/run-events';
import { voiceForGraph } from './language';

const BY_ROLE: Partial<Record<Role, StandInKind>> = {
  transport: 'transport',
  asr: 'typed-text',
  llm: 'scripted-llm',
  tts: 'voice',
  realtime: 'realtime',
};

/** The transport is part of the runner. The others are bundled TEN packages. */
export const STAND_IN_ADDONS: Record<StandInKind, string> = {
  transport: 'patchbay_transport',
  'typed-text': 'typed_text_asr',
  'scripted-llm': 'scripted_llm',
  voice: 'flite_tts',
  realtime: 'scripted_realtime',
  'pass-through': 'pass_through',
  inert: 'inert_extension',
};

/** Says whether text or audio goes through the node and on under the same name, as with a turn detector or a filter. */
function passesOn({ id }: ExtensionNode, { edges }: FlatGraph): boolean {
  return edges.some(
    (into) =>
      into.to === id &&
      (into.kind === 'audio_frame' || into.name === MESSAGE.text) &&
      edges.some(({ from, kind, name }) => from === id && kind === into.kind && name === into.name),
  );
}

/** Gives what would stand in for the node. */
export function standInFor(node: ExtensionNode, graph: FlatGraph): StandInKind {
  return BY_ROLE[node.role] ?? (node.role === 'other' && passesOn(node, graph) ? 'pass-through' : 'inert');
}

/** The addon and the settings of a stand-in. One that speaks does so in the graph's language. */
export function standInSetup(app: App, graph: FlatGraph, kind: StandInKind): { addon: string; property: JsonObject } {
  const usual = { addon: STAND_IN_ADDONS[kind], property: {} };
  if (kind !== 'voice' && kind !== 'realtime') return usual;
  const { addon, voice } = voiceForGraph(app, graph.nodes);
  if (addon === STAND_IN_ADDONS.voice) return usual;
  return { addon: kind === 'voice' ? addon : usual.addon, property: { params: { voice } } };
}

/** These addons cannot hear, and are sent the user's line as text. */
export function takesTypedText(addon: string | undefined): boolean {
  return addon === STAND_IN_ADDONS['typed-text'] || addon === STAND_IN_ADDONS.realtime;
}

export function isHostable({ language }: Addon): boolean {
  return language === 'python' || language === 'nodejs';
}

/** The stand-in of a node for which the user has chosen none: a transport's, or the inert one where no host fits. */
export function unchosenStandIn(app: App, node: Pick<ExtensionNode, 'role' | 'addon'>): StandInKind | undefined {
  if (node.role === 'transport') return 'transport';
  // The bridge has nothing to connect here.
  if (node.addon === BRIDGE_ADDON) return 'inert';
  const addon = app.addons.get(node.addon);
  return addon && !addon.broken && !isHostable(addon) ? 'inert' : undefined;
}

/** These addons are labelled as stand-ins even where the graph names them. */
export function standInByNature(addon: string): StandInKind | undefined {
  return (['typed-text', 'realtime', 'inert'] as const).find((kind) => STAND_IN_ADDONS[kind] === addon);
}
