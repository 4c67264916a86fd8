import { setPreference, usePreference } from './backend/preferences';
import type { Panel } from './feature';
import { setRegionOpen } from './regions';
import { byOrder, contributions } from './registry';

export function dockPanels(): Panel[] {
  return contributions('panels').sort(byOrder);
}

/** Brings a tab of the dock to the front, and opens the dock if it is folded. */
export function showPanel(id: string): void {
  setPreference('dock.panel', id);
  setRegionOpen('dock', true);
}

export function useActivePanel(): string | undefined {
  const chosen = usePreference<string>('dock.panel');
  const panels = dockPanels();
  return (panels.find(({ id }) => id === chosen) ?? panels[0])?.id;
}
