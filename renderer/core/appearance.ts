import { useSyncExternalStore } from 'react';
import type { Language } from '../ui/i18n/strings';
import { usePreference } from './backend/preferences';

export type Theme = 'light' | 'dark';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function watchSystem(notify: () => void): () => void {
  systemDark.addEventListener('change', notify);
  return () => systemDark.removeEventListener('change', notify);
}

/** Returns the theme that the user chose, or else the system's. */
export function useTheme(): Theme {
  const chosen = usePreference<string>('theme');
  const system = useSyncExternalStore(watchSystem, (): Theme => (systemDark.matches ? 'dark' : 'light'));
  return chosen === 'light' || chosen === 'dark' ? chosen : system;
}

/** Returns the language that the user chose, or else the system's. */
export function useLanguage(): Language {
  const chosen = usePreference<string>('language');
  if (chosen === 'en' || chosen === 'zh') return chosen;
  return navigator.language.startsWith('zh') ? 'zh' : 'en';
}
