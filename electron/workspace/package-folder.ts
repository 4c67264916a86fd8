import { readlinkSync } from 'node:fs';
import path from 'node:path';
import { textOf } from '../../shared/edit/apply';
import { ROOT_KEYS } from '../../shared/format/generation';
import { MANIFEST, PROPERTY } from '../../shared/model/file-key';
import {
  asObject,
  asString,
  isJsonObject,
  itemsOf,
  type Json,
  type JsonObject,
  valueAt,
} from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import { statOf } from './disk';
import { readSourceFile } from './source-file';

export const PACKAGES_FOLDERS = ['ten_packages', 'nyra_packages', 'addon'];

export function readJson(file: string): Json | undefined {
  return parseDocument(textOf(readSourceFile(file))).value;
}

/** Gives a manifest's type and name. One with a slip in its syntax is still recognised, so that it can be mended. */
export function packageIn(folder: string): { type?: string; name?: string } {
  const text = textOf(readSourceFile(path.join(folder, MANIFEST)));
  const manifest = asObject(parseDocument(text).value);
  if (manifest) return { type: asString(manifest.type), name: asString(manifest.name) };
  return { type: /"type"\s*:\s*"app"/.test(text) ? 'app' : /"type"\s*:\s*"(\w+)"/.exec(text)?.[1] };
}

/** Web apps and browser extensions have a manifest.json too. */
export function hasForeignManifest(folder: string): boolean {
  const manifest = asObject(readJson(path.join(folder, MANIFEST))) ?? {};
  const isTen = ['type', 'dependencies', 'api', 'predefined_graphs'].some((key) => key in manifest);
  return !isTen && ['manifest_version', 'icons', 'start_url', 'short_name'].some((key) => key in manifest);
}

export function graphEntriesOf(property: Json | undefined): JsonObject[] {
  const entries = ROOT_KEYS.flatMap((key) => itemsOf(valueAt(property, [key, 'predefined_graphs'])));
  return entries.filter(isJsonObject);
}

/** The first release kept its graphs in the manifest. */
export function countGraphs(folder: string): number {
  const inManifest = (): readonly Json[] =>
    itemsOf(valueAt(readJson(path.join(folder, MANIFEST)), ['predefined_graphs']));
  return graphEntriesOf(readJson(path.join(folder, PROPERTY))).length || inManifest().length;
}

/**
 * A link that was made in a container names a path such as /app/agents/x, which leads nowhere outside it. Gives the
 * place that the longest end of that path names in a folder above the link.
 */
export function mendLink(link: string): string | undefined {
  let steps: string[];
  try {
    steps = statOf(link) ? [] : readlinkSync(link).split(/[\\/]/).filter(Boolean);
  } catch {
    return undefined;
  }
  for (let skipped = 1; skipped < steps.length - 1; skipped++) {
    for (let above = path.dirname(link); above !== path.dirname(above); above = path.dirname(above)) {
      const place = path.join(above, ...steps.slice(skipped));
      if (statOf(place)) return place;
    }
  }
  return undefined;
}
