import path from 'node:path';
import { UserError } from '../../../shared/model/errors';
import { PROPERTY } from '../../../shared/model/file-key';
import { asObject, isJsonObject, itemsOf, type Json } from '../../../shared/model/json';
import { graphEntriesOf, readJson } from '../package-folder';
import { addonsBelow, type LibraryAddon, libraryPaths } from './folders';

/** A list that cannot be read does not keep an app from opening. The library's own commands say what is wrong. */
export function readableLibrary(): string[] {
  try {
    return libraryPaths();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return [];
  }
}

/** Describes each graph by its name, its nodes, their addons and this addon's settings. If any use it, only those count. */
function traitsOf(property: Json | undefined, addon: string): Set<string>[] {
  const graphs = graphEntriesOf(property).map((entry) => {
    const nodes = itemsOf((asObject(entry.graph) ?? entry).nodes).filter(isJsonObject);
    const own = nodes.filter((node) => node.addon === addon);
    const traits = new Set([
      `graph ${entry.name}`,
      ...nodes.flatMap((node) => [`node ${node.name}`, `addon ${node.addon}`]),
      ...own.flatMap((node) => Object.keys(asObject(node.property) ?? {}).map((key) => `setting ${key}`)),
    ]);
    return { traits, usesIt: own.length > 0 };
  });
  const users = graphs.filter(({ usesIt }) => usesIt);
  return (users.length > 0 ? users : graphs).map(({ traits }) => traits);
}

function overlap(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((trait) => b.has(trait)).length;
  return shared / (a.size + b.size - shared);
}

/** Most of TEN's examples have a `main_python` of their own. The best guess is the one from the most similar graphs. */
function likeliest(name: string, copies: LibraryAddon[], property: Json | undefined): LibraryAddon | undefined {
  const wanted = copies.length > 1 ? traitsOf(property, name) : [];
  if (wanted.length === 0) return copies[0];
  const scores = copies.map(({ folder }) => {
    const theirs = traitsOf(readJson(path.join(folder, '../../..', PROPERTY)), name);
    return wanted.reduce((sum, graph) => sum + Math.max(0, ...theirs.map((other) => overlap(graph, other))), 0);
  });
  return copies[scores.indexOf(Math.max(...scores))];
}

/** Gives one folder for each name in the library that is not `taken`, chosen to suit the graphs in `property`. */
export function addonsToBorrow(library: string[], taken: Set<string>, property: Json | undefined): LibraryAddon[] {
  const byName = new Map<string, LibraryAddon[]>();
  for (const addon of library.flatMap(addonsBelow)) {
    if (!taken.has(addon.name)) byName.set(addon.name, [...(byName.get(addon.name) ?? []), addon]);
  }
  return [...byName].flatMap(([name, copies]) => likeliest(name, copies, property) ?? []);
}
