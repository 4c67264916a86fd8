import type { JsonObject } from '../../../shared/model/json';
import { getPreference, setPreference } from '../../core/backend/preferences';
import { withoutSecrets } from './starting-settings';

const keyOf = (addon: string): string => `replace.settings.${addon}`;

export function lastUsedSettings(addon: string): JsonObject | undefined {
  return getPreference<JsonObject>(keyOf(addon));
}

export function rememberSettings({ addon, property }: { addon: string; property: JsonObject }): void {
  setPreference(keyOf(addon), withoutSecrets(property));
}
