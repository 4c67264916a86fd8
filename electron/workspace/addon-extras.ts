import path from 'node:path';
import { isJsonObject } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import type { AddonExtras, AddonFolder } from '../../shared/model/snapshot';
import { isInside, namesIn, realLocation, statOf } from './disk';
import { readSourceFile } from './source-file';

const MOST_BYTES = 1024 * 1024;

/** What is read here goes to the page, so a link may lead only to a file of the same kind in the addon. */
function readOwn(folder: string, name: string): string | undefined {
  const file = realLocation(path.join(folder, name));
  if (!isInside(folder, file) || path.extname(file) !== path.extname(name)) return undefined;
  if ((statOf(file)?.size ?? 0) > MOST_BYTES) return undefined;
  const source = readSourceFile(file);
  return source.status === 'read' ? source.text : undefined;
}

function readReadme(folder: string): string | undefined {
  const names = ['', 'docs'].flatMap((place) =>
    namesIn(path.join(folder, place))
      .filter((name) => /^readme(\.en(-us)?)?\.(md|txt)$/i.test(name))
      .map((name) => path.join(place, name)),
  );
  return names.map((name) => readOwn(folder, name)).find((text) => text?.trim());
}

export async function loadAddonExtras(root: string, addon: Pick<AddonFolder, 'folder'>): Promise<AddonExtras> {
  const folder = realLocation(path.resolve(root, addon.folder));
  const testConfigs: AddonExtras['testConfigs'] = {};
  for (const name of namesIn(path.join(folder, 'tests/configs')).filter((file) => file.endsWith('.json'))) {
    const { value, errors } = parseDocument(readOwn(folder, `tests/configs/${name}`) ?? '');
    if (errors.length === 0 && isJsonObject(value)) testConfigs[name] = value;
  }
  return { readme: readReadme(folder), testConfigs };
}
