import type { Api, MessageSchema, StandardInterface, ValueType } from '../model/api';
import type { Place } from '../model/app';
import { baseName, isRemote, joinKey, MANIFEST, resolveImport } from '../model/file-key';
import { valueIn, whyUnusable } from '../model/files';
import { asObject, asString, getOwn, itemsOf, type Json, type JsonObject, jsonEqual } from '../model/json';
import { MAX_NESTING } from '../model/limits';
import { inside } from '../model/report';
import type { FileKey } from '../model/snapshot';
import { readBlock, readMessages } from './read-api';
import { importFile, type Reader } from './reader';
import { STANDARD_INTERFACES, standardInterfaceAt } from './standard-interfaces';

const APP_BASE = '${app_base_dir}';

export interface MergedApi {
  api: Api;
  standard: StandardInterface[];
}

/**
 * Unites a manifest's api with all that it imports. Of two definitions the manifest's own is kept.
 * `installedAt` is where the manifest would be once installed, from where its imports are meant to resolve.
 */
export function mergeInterfaces(reader: Reader, manifest: FileKey, installedAt: FileKey): MergedApi {
  const { snapshot, report } = reader;
  const own = asObject(valueIn(snapshot, manifest, ['api'])) ?? {};
  const properties = new Map<string, ValueType>();
  const messages = new Map<string, MessageSchema>();
  const standard: StandardInterface[] = [];
  const seen = new Set<FileKey>();

  function unite(api: Api, from?: { place: Place; key: FileKey }): void {
    const add = <T>(known: Map<string, T>, key: string, value: T, label = key): void => {
      const first = known.get(key);
      if (first === undefined) known.set(key, value);
      else if (from && !jsonEqual(first as Json, value as Json)) {
        const message = `${baseName(from.key)} defines ${label} differently from this addon, and TEN allows no override. Remove the addon's own definition, or make the two equal.`;
        report('interface-unresolved', from.place, message);
      }
    };
    for (const [name, type] of Object.entries(api.property.properties))
      add(properties, name, type, `the property "${name}"`);
    for (const item of api.messages) add(messages, `${item.kind}_${item.direction} "${item.name}"`, item);
  }

  function follow(holder: JsonObject, at: Place, bases: FileKey[], depth: number): void {
    for (const [index, item] of itemsOf(holder.interface).entries()) {
      const uri = asString(asObject(item)?.import_uri);
      if (uri === undefined) continue;
      const place = inside(at, 'interface', index, 'import_uri');
      const key = locate(uri, bases, place);
      if (key === undefined) continue;
      if (seen.has(key) || depth > MAX_NESTING) {
        const message = `${key} is imported a second time, directly or through a cycle, which TEN refuses. Remove one of the imports.`;
        report('interface-unresolved', place, message);
        continue;
      }
      seen.add(key);
      const known = standardInterfaceAt(key);
      if (known) standard.push(known);
      const imported = asObject(valueIn(snapshot, key));
      if (imported) {
        unite(readApi(imported), { place, key });
        follow(imported, { file: key, path: [] }, [key], depth + 1);
      } else if (known && getOwn(snapshot.files, key)?.status !== 'read') unite(STANDARD_INTERFACES[known]);
      else reportUnusable(key, place);
    }
  }

  function locate(uri: string, bases: FileKey[], place: Place): FileKey | undefined {
    let key: FileKey | undefined;
    for (const base of bases) {
      const found = uri.startsWith(APP_BASE)
        ? { key: joinKey('', uri.slice(APP_BASE.length)) }
        : resolveImport(snapshot.root, base, uri);
      if ('fault' in found) {
        report('interface-unresolved', place, found.fault);
        return undefined;
      }
      key = found.key;
      if (importFile(reader, key, 'interface')?.status === 'read') break;
    }
    return key;
  }

  function reportUnusable(key: FileKey, place: Place): void {
    const status = getOwn(snapshot.files, key)?.status;
    if (status === undefined) return;
    if (status === 'needs-consent') {
      report(
        'import-not-fetched',
        place,
        `${key} has not been fetched, so its messages are unknown. Allow the import to fetch it.`,
      );
    } else if (status === 'missing' && isInAbsentDependency(key)) {
      const message = `${key} belongs to a package that is not installed, so its messages are unknown. Run "tman install".`;
      report('interface-unresolved', place, message, { severity: 'warning', setup: true });
    } else {
      report(
        'interface-unresolved',
        place,
        `The interface ${key} ${whyUnusable(snapshot, key)}. Correct the path or the file.`,
      );
    }
  }

  function isInAbsentDependency(key: FileKey): boolean {
    if (isRemote(key)) return false;
    // An addon that is opened by itself has none of its future neighbours.
    if (manifest === MANIFEST && key.startsWith('../')) return true;
    const parts = key.split('/');
    return [manifest, MANIFEST].some((file) =>
      itemsOf(valueIn(snapshot, file, ['dependencies'])).some((item) => {
        const { type, name } = asObject(item) ?? {};
        const at = parts.findIndex((part, i) => part === name && parts[i - 1] === type);
        const packageManifest = [...parts.slice(0, at + 1), MANIFEST].join('/');
        return at > 0 && importFile(reader, packageManifest, 'manifest')?.status !== 'read';
      }),
    );
  }

  const ownApi = readApi(own);
  unite(ownApi);
  follow(own, { file: manifest, path: ['api'] }, [...new Set([manifest, installedAt])], 0);
  return {
    api: {
      property: {
        properties: Object.fromEntries(properties),
        required: ownApi.property.required,
      },
      messages: [...messages.values()],
    },
    standard,
  };
}

function readApi(api: JsonObject): Api {
  return { property: readBlock(api), messages: readMessages(api) };
}
