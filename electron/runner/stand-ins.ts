import type { App, ExtensionNode, Role } from '../../shared/model/app';
import type { StandInKind } from '../../shared/model/run-events';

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

/** The stand-in of a node for which the user has chosen none: a transport's, or the inert one where no host fits. */
export function unchosenStandIn(app: App, node: Pick<ExtensionNode, 'role' | 'addon'>): StandInKind | undefined {
  if (node.role === 'transport') return 'transport';
  const addon = app.addons.get(node.addon);
  return addon && !addon.broken && addon.language !== 'python' && addon.language !== 'nodejs' ? 'inert' : undefined;
}

/** These two addons are labelled as stand-ins even where the graph names them. */
export function standInByNature(addon: string): StandInKind | undefined {
  return (['typed-text', 'inert'] as const).find((kind) => STAND_IN_ADDONS[kind] === addon);
}
