import type { App } from '../../../shared/model/app';
import { forEachLeaf, formatPath, type JsonObject, valueAt } from '../../../shared/model/json';
import { maskSecrets } from '../../../shared/model/secrets';
import { settingsOf } from '../../../shared/model/settings';

export interface SettingChange {
  key: string;
  before?: string;
  after?: string;
}

function shownSettings(
  app: App,
  { addon, property }: { addon: string; property: JsonObject },
): Map<string, [string, string]> {
  const settings = settingsOf(app, { addon, property });
  const masked = maskSecrets(settings);
  const shown = new Map<string, [real: string, masked: string]>();
  forEachLeaf(settings, (value, path) =>
    shown.set(formatPath(path), [JSON.stringify(value), JSON.stringify(valueAt(masked, path))]),
  );
  return shown;
}

/** Compares the settings that the node would read before and after, with defaults included and secrets masked. */
export function diffSettings(
  app: App,
  from: { addon: string; property: JsonObject },
  to: { addon: string; property: JsonObject },
): SettingChange[] {
  const [before, after] = [shownSettings(app, from), shownSettings(app, to)];
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((key) => before.get(key)?.[0] !== after.get(key)?.[0])
    .sort()
    .map((key) => ({ key, before: before.get(key)?.[1], after: after.get(key)?.[1] }));
}
