import { ROOT_KEYS } from '../format/generation';
import type { App } from '../model/app';
import { MANIFEST, PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, asString, itemsOf } from '../model/json';
import { type Report, UPGRADE_FIX, wholeFile } from '../model/report';

export function checkGeneration(app: App, report: Report): void {
  const { snapshot, generation } = app;
  for (const key of ROOT_KEYS) {
    if (key === generation.rootKey || itemsOf(valueIn(snapshot, PROPERTY, [key, 'predefined_graphs'])).length === 0)
      continue;
    const message = `The graphs under "${key}" are never loaded beside those under "${generation.rootKey}". Move them there, or remove them.`;
    report('old-generation', { file: PROPERTY, path: [key] }, message, { atKey: true, severity: 'warning' });
  }
  if (generation.current) return;
  const inProperty = valueIn(snapshot, PROPERTY, [generation.rootKey]) !== undefined;
  const place = inProperty ? { file: PROPERTY, path: [generation.rootKey] } : wholeFile(MANIFEST);
  const refused = app.graphs.length > 0 && !generation.rootKey.endsWith('nyra') && asksForCurrentRuntime(app);
  const message = refused
    ? 'This is the format of an earlier release, but the manifest asks for a runtime that no longer reads it. Upgrade the app.'
    : "This is the format of an earlier release, and it is checked by that release's rules. Upgrade it to run on today's TEN.";
  report('old-generation', place, message, {
    atKey: true,
    fixes: [UPGRADE_FIX],
    ...(refused && { severity: 'warning' }),
  });
}

/** 0.11 or later. The format was still changing within 0.10. */
function asksForCurrentRuntime({ snapshot }: App): boolean {
  return itemsOf(valueIn(snapshot, MANIFEST, ['dependencies'])).some((item) => {
    const { name, version } = asObject(item) ?? {};
    const [, major, minor] = /^[~^=>]*(\d+)(?:\.(\d+))?/.exec(asString(version) ?? '') ?? [];
    return asString(name)?.startsWith('ten_runtime') && (Number(major) > 0 || Number(minor) >= 11);
  });
}
