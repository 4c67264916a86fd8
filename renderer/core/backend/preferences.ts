import { create } from 'zustand';
import type { Json } from '../../../shared/model/json';
import { call } from './client';

export const usePreferences = create<Record<string, Json>>(() => ({}));

export async function loadPreferences(): Promise<void> {
  usePreferences.setState(await call('preferences.all'));
}

export function getPreference<Value>(key: string): Value | undefined {
  return usePreferences.getState()[key] as Value | undefined;
}

export function usePreference<Value>(key: string): Value | undefined {
  return usePreferences((all) => all[key]) as Value | undefined;
}

export function setPreference(key: string, value: Json): void {
  usePreferences.setState({ [key]: value });
  call('preferences.set', { key, value }).catch((error) => console.warn(`Could not remember ${key}`, error));
}
