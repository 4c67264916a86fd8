import { useSyncExternalStore } from 'react';
import { usePreference } from '../core/backend/preferences';

export type Theme = 'light' | 'dark';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function watchSystem(notify: () => void): () => void {
  systemDark.addEventListener('change', notify);
  return () => systemDark.removeEventListener('change', notify);
}

/** The user's choice, or else the system's. */
export function useTheme(): Theme {
  const chosen = usePreference<string>('theme');
  const system = useSyncExternalStore(watchSystem, (): Theme => (systemDark.matches ? 'dark' : 'light'));
  return chosen === 'light' || chosen === 'dark' ? chosen : system;
}
