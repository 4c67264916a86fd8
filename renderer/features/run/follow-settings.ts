import { create } from 'zustand';
import type { App, ExtensionNode } from '../../../shared/model/app';
import { errorMessage } from '../../../shared/model/errors';
import { call } from '../../core/backend/client';
import { useDocument } from '../../core/document/store';
import { isRunning, useRun } from '../../core/run/store';
import { toast } from '../../ui';
import { t } from './strings';

/** Typing in the source view changes a value at every key. */
const QUIET_MS = 600;

/** These nodes have edited settings that the run does not have yet. */
export const useChangedSettings = create<{ nodes: string[] }>(() => ({ nodes: [] }));

function runningNodes(app: App | undefined): ExtensionNode[] {
  return app?.graphs.find(({ name }) => name === useRun.getState().status.graph)?.flat.nodes ?? [];
}

/**
 * Returns the node as the document has it, unless the run has another addon there, which these settings would not suit.
 */
function editedNode(name: string): ExtensionNode | undefined {
  const node = runningNodes(useDocument.getState().app).find((candidate) => candidate.name === name);
  const running = useRun.getState().status.nodes[name];
  return node && node.addon === running?.addon && !running.standIn ? node : undefined;
}

export async function applySettings(name: string): Promise<void> {
  useChangedSettings.setState(({ nodes }) => ({ nodes: nodes.filter((other) => other !== name) }));
  const node = editedNode(name);
  if (!node || !isRunning()) return;
  await call('run.swap', { node: name, addon: node.addon, property: node.property, when: 'now' }).catch((error) =>
    toast(t('settingsRefused', { node: name, reason: errorMessage(error) }), { tone: 'danger' }),
  );
}

/**
 * A voice, an ASR or an LLM takes new settings at once. Any other node might lose the conversation, so the user
 * decides.
 */
function appliesByItself(name: string): boolean {
  const role = editedNode(name)?.role;
  return useRun.getState().status.target === 'embedded' && (role === 'tts' || role === 'asr' || role === 'llm');
}

/** Brings edits of a running node's settings into the run. */
export function followSettings(): void {
  const timers = new Map<string, ReturnType<typeof setTimeout>>();
  useRun.subscribe(({ status }, before) => {
    if (status.id !== before.status.id) useChangedSettings.setState({ nodes: [] });
  });
  useDocument.subscribe(({ app }, before) => {
    if (app === before.app || !isRunning()) return;
    const earlier = new Map(runningNodes(before.app).map((node) => [node.name, JSON.stringify(node.property)]));
    for (const { name, property } of runningNodes(app)) {
      const text = JSON.stringify(property);
      const swap = useRun.getState().status.swaps.find(({ node }) => node === name);
      // The Keep button writes settings that are already running.
      if (earlier.get(name) === text || JSON.stringify(swap?.property) === text || !editedNode(name)) continue;
      clearTimeout(timers.get(name));
      if (appliesByItself(name)) timers.set(name, setTimeout(applySettings, QUIET_MS, name));
      else useChangedSettings.setState(({ nodes }) => ({ nodes: [...new Set([...nodes, name])] }));
    }
  });
}
