import { MESSAGE_LISTS } from '../format/read-api';
import type { App, Place } from '../model/app';
import { joinKey, MANIFEST } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, asString, getOwn, itemsOf, type Json, type JsonObject, jsonEqual } from '../model/json';
import { inside, type Report, removeFix, setFix, wholeFile } from '../model/report';
import type { FileKey } from '../model/snapshot';

export function checkManifest(app: App, file: FileKey, report: Report): void {
  const manifest = asObject(valueIn(app.snapshot, file));
  if (!manifest) return;
  const place = wholeFile(file);
  checkApiLists(manifest.api, inside(place, 'api'), report);
  checkLocation(app, manifest, place, report);
  for (const list of ['dependencies', 'dev_dependencies']) {
    const identity = ({ type, name }: JsonObject): string | undefined =>
      typeof name === 'string' && typeof type === 'string' ? `${type} "${name}"` : undefined;
    for (const { index, key } of repeatsIn(manifest[list], identity)) {
      const at = inside(place, list, index);
      report('dependency-duplicate', at, `The ${key} is listed twice. Keep one of the two.`, {
        fixes: [removeFix('Remove this one', at)],
      });
    }
  }
  if (file !== MANIFEST) return;
  for (const [index, item] of itemsOf(manifest.dependencies).entries()) {
    const path = asString(asObject(item)?.path);
    if (!path || getOwn(app.snapshot.files, joinKey(path, MANIFEST))?.status !== 'missing') continue;
    const at = inside(place, 'dependencies', index);
    const message = `There is no package at ${path}, so "tman install" will fail. Correct the path, or remove the dependency.`;
    report('dependency-path-missing', at, message, { fixes: [removeFix('Remove the dependency', at)] });
  }
}

export function checkApiLists(api: Json | undefined, place: Place, report: Report): void {
  for (const list of MESSAGE_LISTS.keys()) {
    for (const { index, key, identical } of repeatsIn(asObject(api)?.[list], ({ name }) => asString(name))) {
      const at = inside(place, list, index);
      report(
        'api-message-duplicate',
        inside(at, 'name'),
        `"${list}" declares "${key}" twice. Merge the two into one.`,
        {
          fixes: identical ? [removeFix('Remove the repeat', at)] : undefined,
        },
      );
    }
  }
}

/** The items of a list whose key an earlier item already has. */
export function repeatsIn(
  list: Json | undefined,
  keyOf: (item: JsonObject) => string | undefined,
): { index: number; key: string; identical: boolean }[] {
  const first = new Map<string, Json>();
  return itemsOf(list).flatMap((item, index) => {
    const key = keyOf(asObject(item) ?? {});
    if (key === undefined) return [];
    if (first.has(key)) return { index, key, identical: jsonEqual(first.get(key), item) };
    first.set(key, item);
    return [];
  });
}

function checkLocation(app: App, manifest: JsonObject, place: Place, report: Report): void {
  const addon = app.snapshot.addons.find(
    ({ folder, origin }) => origin === 'installed' && `${folder}/${MANIFEST}` === place.file,
  );
  if (!addon) return;
  const [type = '', name = ''] = addon.folder.split('/').slice(-2);
  for (const [key, folder] of Object.entries({ type, name })) {
    const written = manifest[key];
    if (typeof written !== 'string' || written === folder) continue;
    const at = inside(place, key);
    const message = `The package's ${key} is "${written}", but it lies in ${addon.folder}. Make the folder and the manifest agree.`;
    report('package-location', at, message, { fixes: [setFix(`Set the ${key} to "${folder}"`, at, folder)] });
  }
}
