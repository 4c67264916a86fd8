import { usePreference } from '../../core/backend/preferences';
import type { Language } from './strings';

/** The user's choice, or else the system's. */
export function useLanguage(): Language {
  const chosen = usePreference<string>('language');
  if (chosen === 'en' || chosen === 'zh') return chosen;
  return navigator.language.startsWith('zh') ? 'zh' : 'en';
}
