import type { settingsCalls } from '../../shared/contract/settings';
import type { Json } from '../../shared/model/json';
import type { Service } from '../platform/service';
import { stored } from '../platform/stored';

export function createPreferencesService(): Service<typeof settingsCalls> {
  const preferences = stored<Record<string, Json>>('preferences.json', 1, {});
  return {
    handlers: {
      'preferences.all': () => preferences.read(),
      'preferences.set': ({ key, value }) => preferences.update((all) => ({ ...all, [key]: value })),
    },
  };
}
