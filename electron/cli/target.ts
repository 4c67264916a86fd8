import path from 'node:path';
import { ROOT_KEYS } from '../../shared/format/generation';
import { MESSAGE_LISTS } from '../../shared/format/read-api';
import { readApp } from '../../shared/format/read-app';
import type { FileKind } from '../../shared/format/schemas/for-file';
import { isGraphEntry } from '../../shared/format/sniff';
import type { App, Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { isRemote, LOCK, MANIFEST, PROPERTY } from '../../shared/model/file-key';
import { syntaxFault } from '../../shared/model/files';
import { asObject, itemsOf } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import type { Problem } from '../../shared/model/problem';
import { type AppSnapshot, diskKey, type FileKey, type SourceFile } from '../../shared/model/snapshot';
import { keyOf, statOf } from '../workspace/disk';
import { findEnvFile, variableNames } from '../workspace/env';
import { assembleApp, loadApp, readFile, resolveUserPath } from '../workspace/load';
import { loneIn } from '../workspace/locate';
import { mendLink, packageIn } from '../workspace/package-folder';
import { MISSING, readSourceFile } from '../workspace/source-file';
import { printable } from './terminal';

/** A target is what `check`, `graph` or `diff` was pointed at. */
export interface Target {
  app: App;
  /** A single file has the key that it is read under, and its real name. */
  file?: { key: FileKey; name: string };
}

const KEY_OF_KIND: Partial<Record<FileKind, FileKey>> = { property: PROPERTY, manifest: MANIFEST, lock: LOCK };

/** A file's name counts for more than its content, which may be just what is wrong with it. */
function kindOf(name: string, text: string): FileKind | undefined {
  const { value } = parseDocument(text);
  const has = (...keys: string[]): boolean => keys.some((key) => key in (asObject(value) ?? {}));
  if (name === MANIFEST) return 'manifest';
  if (name === LOCK) return 'lock';
  if (name === PROPERTY || has(...ROOT_KEYS)) return 'property';
  if (has('nodes', 'connections', 'exposed_messages', 'exposed_properties', 'import_uri')) return 'graph';
  if (isGraphEntry(value) || itemsOf(value).some(isGraphEntry)) return 'graph';
  if (has('type', 'api', 'dependencies')) return 'manifest';
  if (has('packages')) return 'lock';
  if (has('interface', 'property', ...MESSAGE_LISTS.keys())) return 'interface';
  const hinted = (['lock', 'manifest', 'interface', 'property', 'graph'] as const).find((kind) => name.includes(kind));
  return hinted ?? (value === undefined || JSON.stringify(value) === '{}' ? 'graph' : undefined);
}

async function snapshotAround(root: string, kind: FileKind, source: SourceFile): Promise<AppSnapshot> {
  if (kind === 'property' || kind === 'graph') {
    // A graph that lies in an app folder is judged with that app's addons, and any other with the library's.
    if (packageIn(root).type === 'app') return (await loadApp(root)).snapshot;
    const location = loneIn(root);
    const property = kind === 'property' ? source : MISSING;
    return assembleApp(location, (key) => (key === PROPERTY ? property : readFile(location, key, new Map()))).snapshot;
  }
  const envFile = findEnvFile(root);
  return { root, files: {}, addons: [], ...variableNames(envFile), envFile: envFile && keyOf(root, envFile) };
}

export async function loadTarget(given: string): Promise<Target> {
  const location = mendLink(resolveUserPath(given)) ?? resolveUserPath(given);
  const stats = statOf(location);
  if (!stats) throw new UserError(`There is no file or folder ${location}.`);
  if (stats.isDirectory()) return { app: await loadApp(location) };
  const source = readSourceFile(location);
  if (source.status !== 'read') {
    throw new UserError(`${location}: ${source.status === 'unreadable' ? source.reason : 'The file has gone.'}`);
  }
  const name = path.basename(location);
  const kind = kindOf(name, source.text);
  if (!kind) throw new UserError(`${location} is not a TEN property, manifest, graph, interface or lock file.`);
  const key = KEY_OF_KIND[kind] ?? name;
  const snapshot = await snapshotAround(path.dirname(location), kind, source);
  const files: Record<FileKey, SourceFile> = { ...snapshot.files, [key]: source };
  const lone = kind === 'graph' || kind === 'interface' ? { file: key, holds: kind } : undefined;
  // Each round reads one more level of imports, and `readApp` limits their depth.
  for (;;) {
    const app = readApp({ ...snapshot, files: { ...files } }, lone);
    if (app.wanted.length === 0) return { app, file: { key, name } };
    for (const wanted of app.wanted) files[wanted] = readFile(snapshot, wanted, new Map());
  }
}

/** Gives a file's name within the target's folder. */
export function fileName({ app, file }: Target, key: FileKey): string {
  return key === file?.key ? file.name : diskKey(app.snapshot, key);
}

/** Gives `file:line:column`, in a form that terminals and editors open from the working directory. */
export function describePlace(
  target: Target,
  { file, line, column }: Pick<Problem, 'file' | 'line' | 'column'>,
): string {
  const absolute = path.resolve(target.app.snapshot.root, fileName(target, file));
  const relative = path.relative(process.cwd(), absolute);
  return `${isRemote(file) ? file : relative.length < absolute.length ? relative : absolute}:${line}:${column}`;
}

/** Refuses a file with broken syntax, which would otherwise be reported as a graph that does not exist. */
export function refuseBrokenFile(target: Target): void {
  const file = target.file?.key ?? PROPERTY;
  const fault = syntaxFault(target.app.snapshot, file);
  if (fault) throw new UserError(`${describePlace(target, { file, ...fault })}: ${fault.message}`);
}

const GAPS = [
  'import-uri',
  'import-not-fetched',
  'shape',
  'selector-unknown',
  'subgraph-unknown',
  'subgraph-message-not-exposed',
];

/**
 * Gives the target's graphs, or the one named. It refuses a target that cannot be read, and says on standard error
 * which parts had to be left out. `complete` is false if an error is among the reasons.
 */
export function graphsOf(target: Target, name?: string): { graphs: Graph[]; complete: boolean } {
  const { app } = target;
  refuseBrokenFile(target);
  const graphs = app.graphs.filter((graph) => name === undefined || graph.name === name);
  if (name !== undefined && graphs.length === 0) {
    const names = app.graphs.map((graph) => graph.name).join(', ');
    throw new UserError(
      printable(`There is no graph "${name}". ${names ? `There are: ${names}.` : 'There is none at all.'}`),
    );
  }
  const problems = app.readProblems.filter(({ graph }) => name === undefined || graph === name);
  const describe = (problem: Problem): string => printable(`${describePlace(target, problem)}: ${problem.message}`);
  const limit = problems.find(({ rule }) => rule === 'limit');
  if (limit) throw new UserError(describe(limit));
  const gaps = problems.filter(({ rule }) => GAPS.includes(rule));
  for (const gap of gaps) console.error(describe(gap));
  return { graphs, complete: !gaps.some(({ severity }) => severity === 'error') };
}
