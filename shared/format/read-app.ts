import type { Flattened } from '../graph/flatten';
import { addInferredEdges } from '../graph/inferred';
import { assignRoles } from '../graph/roles';
import type { Addon, App, Graph, ImportKind, Place } from '../model/app';
import { baseName, LOCK, MANIFEST, PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, asString, isJsonObject, itemsOf, type Json, type JsonObject } from '../model/json';
import type { Problem } from '../model/problem';
import { createReport, inside, withDetails } from '../model/report';
import { type AppSnapshot, diskKey, type FileKey, isChecked } from '../model/snapshot';
import { detectGeneration, graphsPlace } from './generation';
import { mergeInterfaces } from './interfaces';
import { readAddon } from './read-addon';
import { BodyReader, emptyBody } from './read-body';
import type { Reader } from './reader';
import { SizeBudget } from './size-budget';
import { isGraphEntry } from './sniff';

const ORIGIN_RANK = { installed: 0, path: 1, nearby: 2, bundled: 3, library: 4 };

/**
 * Reads the model of an app. It never throws on bad files: what cannot be read is left out, and is in `readProblems`.
 * A `lone` file is read though nothing imports it. If it is a bare graph body, it stands in for the app's graphs.
 */
export function readApp(snapshot: AppSnapshot, lone?: { file: FileKey; holds: ImportKind }): App {
  const readProblems: Problem[] = [];
  const generation = detectGeneration(snapshot);
  const reader: Reader = {
    snapshot,
    generation,
    report: createReport(snapshot, readProblems),
    imports: new Map(),
    budget: new SizeBudget(),
  };
  if (valueIn(snapshot, MANIFEST) !== undefined) reader.imports.set(LOCK, 'lock');
  if (lone) reader.imports.set(lone.file, lone.holds);
  const addons = readAddons(reader);
  // An addon's own folder can be opened too, and then its manifest is the one with an api.
  mergeInterfaces(reader, MANIFEST, MANIFEST);
  const graphs = lone?.holds === 'graph' ? readLoneGraph(reader, addons, lone.file) : readGraphs(reader, addons);
  const dependencies = itemsOf(valueIn(snapshot, MANIFEST, ['dependencies']));
  return {
    snapshot,
    name:
      asString(valueIn(snapshot, MANIFEST, ['name'])) ??
      (snapshot.lone ? diskKey(snapshot, PROPERTY) : baseName(snapshot.root)),
    generation,
    graphs,
    addons,
    declaredAddons: new Set(dependencies.flatMap((item) => asString(asObject(item)?.name) ?? [])),
    wanted: [...reader.imports.keys()].filter((key) => !Object.hasOwn(snapshot.files, key)),
    imports: reader.imports,
    readProblems,
  };
}

function readAddons(reader: Reader): Map<string, Addon> {
  const addons = new Map<string, Addon>();
  const quiet = { ...reader, report: () => {} };
  for (const folder of [...reader.snapshot.addons].sort((a, b) => ORIGIN_RANK[a.origin] - ORIGIN_RANK[b.origin])) {
    const addon = readAddon(isChecked(folder) ? reader : quiet, folder);
    if (addon.type === 'extension' && !addons.has(addon.name)) addons.set(addon.name, addon);
  }
  return addons;
}

function readGraphs(reader: Reader, addons: ReadonlyMap<string, Addon>): Graph[] {
  return readEntries(reader, addons, graphsPlace(reader.snapshot, reader.generation.rootKey));
}

function readEntries(reader: Reader, addons: ReadonlyMap<string, Addon>, list: Place): Graph[] {
  const entries = itemsOf(valueIn(reader.snapshot, list.file, list.path));
  return entries.flatMap((entry, index) => readEntry(reader, addons, entry, inside(list, index)));
}

function readEntry(reader: Reader, addons: ReadonlyMap<string, Addon>, entry: Json, place: Place): Graph[] {
  if (!isJsonObject(entry) || typeof entry.name !== 'string') {
    reader.report('shape', place, 'A graph must be an object with a "name". Give this one a name, or remove it.');
    return [];
  }
  const { name } = entry;
  const report = withDetails(reader.report, { graph: name });
  const inline = !reader.generation.nestedGraphs || 'nodes' in entry || 'import_uri' in entry;
  const [value, bodyPlace]: [JsonObject | undefined, Place] =
    entry.graph === undefined && inline ? [entry, place] : [asObject(entry.graph), inside(place, 'graph')];
  if (!value) report('shape', place, `The graph "${name}" has no body. Add a "graph" object with its "nodes".`);
  const read = value ? new BodyReader(reader, addons, report).readRoot(value, bodyPlace) : emptyBody(bodyPlace);
  return [completeGraph({ name, place, autoStart: entry.auto_start === true }, read, addons)];
}

function readLoneGraph(reader: Reader, addons: ReadonlyMap<string, Addon>, file: FileKey): Graph[] {
  const held = valueIn(reader.snapshot, file);
  const value = asObject(held);
  const place = { file, path: [] };
  if (isGraphEntry(held)) return readEntry(reader, addons, held, place);
  if (itemsOf(held).some(isGraphEntry)) return readEntries(reader, addons, place);
  if (!value) {
    if (held !== undefined)
      reader.report('shape', place, 'A graph file must hold an object with "nodes". Put the list under that key.');
    return [];
  }
  const name = baseName(file).replace(/\.json$/i, '');
  const read = new BodyReader(reader, addons, withDetails(reader.report, { graph: name })).readRoot(value, place);
  return [completeGraph({ name, place, autoStart: false }, read, addons)];
}

function completeGraph(
  entry: Omit<Graph, 'body' | 'flat'>,
  { body, nodes, edges, dangling }: Flattened,
  addons: ReadonlyMap<string, Addon>,
): Graph {
  const flat = { nodes, edges, dangling };
  addInferredEdges(body, flat, addons);
  assignRoles(flat, addons);
  return { ...entry, body, flat };
}
