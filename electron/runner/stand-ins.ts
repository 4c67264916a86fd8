import type { App, ExtensionNode, Role } from '../../shared/graph/model';
import type { StandInKind } from '../../shared/run/events';

const BY_ROLE: Partial<Record<Role, StandInKind>> = {
  transport: 'transport',
  asr: 'typed-text',
  llm: 'scripted-llm',
  tts: 'voice',
};

/** The transport is part of the runner. The others are bundled TEN packages. */
export const STAND_IN_ADDONS: Record<StandInKind, string> = {
  transport: 'patchbay_transport',
  'typed-text': 'typed_text_asr',
  'scripted-llm': 'scripted_llm',
  voice: 'flite_tts',
  inert: 'inert_extension',
};

/** What would stand in for the node. */
export function standInFor(node: Pick<ExtensionNode, 'role'>): StandInKind {
  return BY_ROLE[node.role] ?? 'inert';
}

/** Transports, and addons that no host can run, get their stand-in whatever the user chooses. */
export function alwaysStandIn(app: App, node: Pick<ExtensionNode, 'role' | 'addon'>): boolean {
  const language = app.addons.get(node.addon)?.language;
  return node.role === 'transport' || language === 'go' || language === 'cpp';
}

/** These two addons are labelled as stand-ins even where the graph names them. */
export function standInByNature(addon: string): StandInKind | undefined {
  return (['typed-text', 'inert'] as const).find((kind) => STAND_IN_ADDONS[kind] === addon);
}
