import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { changedSettings } from '../../shared/edit/changed-settings';
import { edited } from '../../shared/edit/edited';
import type { App } from '../../shared/model/app';
import type { Edit } from '../../shared/model/edit';
import { UserError } from '../../shared/model/errors';
import { PROPERTY } from '../../shared/model/file-key';
import { valueIn } from '../../shared/model/files';
import { forEachLeaf, isJsonObject, itemsOf, type Json, valueAt } from '../../shared/model/json';
import type { FileKey } from '../../shared/model/snapshot';
import { graphToRun } from '../runner/plan-nodes';
import type { NodeChange } from './session';

const CONSOLE_HANDLER = {
  matchers: [{ level: 'info' }],
  formatter: { type: 'plain', colored: false },
  emitter: { type: 'console', config: { stream: 'stdout' } },
};

function requireText(app: App, file: FileKey = PROPERTY): string {
  const source = app.snapshot.files[file];
  if (source?.status !== 'read') throw new UserError(`Cannot read ${path.join(app.snapshot.root, file)}.`);
  return source.text;
}

/** The app as it would be with these changes made. No file is written. */
export function changedApp(app: App, graph: string, changes: NodeChange[]): App {
  const { body } = graphToRun(app, graph);
  const edits = changes.flatMap(({ node, addon, property }): Edit[] => {
    const written = body.nodes.find(({ name }) => name === node);
    if (written?.type !== 'extension') {
      throw new UserError(`${node} is in a subgraph, which TEN reads from disk. Change it there, save, and run again.`);
    }
    const target = { in: { graph }, node: written.id };
    if (addon !== written.addon) return [{ op: 'replace-node', ...target, addon, property: JSON.stringify(property) }];
    return changedSettings(written.property, property).map(({ path, value }) => ({
      op: 'set-property',
      ...target,
      path,
      value: JSON.stringify(value),
    }));
  });
  return edited(app, edits);
}

/** Moves an imported graph into property.json, so that its changes count without its own file being written. */
function inlineEdits(app: App, graph: string): Edit[] {
  const { place, body } = graphToRun(app, graph);
  const { file } = body.place;
  if (file === PROPERTY) return [];
  const at = [...place.path, 'graph'];
  const subgraphs = body.nodes.flatMap((node): Edit[] => {
    if (node.type !== 'subgraph' || node.importUri.includes('://')) return [];
    const uri = file.includes('://') ? new URL(node.importUri, file).href : path.posix.join(file, '..', node.importUri);
    const where = [...at, ...node.place.path, 'graph', 'import_uri'];
    return [{ op: 'set-json', file: PROPERTY, path: where, value: JSON.stringify(uri) }];
  });
  return [{ op: 'set-json', file: PROPERTY, path: at, value: requireText(app, file).trim() }, ...subgraphs];
}

function showsLifecycle(handler: Json): boolean {
  if (!isJsonObject(handler) || !isJsonObject(handler.emitter) || !Array.isArray(handler.matchers)) return false;
  const { type, config } = handler.emitter;
  const readable = type === 'console' && !(isJsonObject(config) && config.encryption);
  const matches = handler.matchers.some(
    (matcher) => isJsonObject(matcher) && !matcher.category && (matcher.level === 'info' || matcher.level === 'debug'),
  );
  return readable && matches;
}

/** Readiness shows only in info lines on the console, so an app that logs none gets a handler for them. */
function logEdits(app: App): Edit[] {
  const { rootKey, current } = app.generation;
  const root = valueIn(app.snapshot, PROPERTY, [rootKey]);
  if (!current || !isJsonObject(root)) return [];
  const handlers = itemsOf(valueAt(root, ['log', 'handlers']));
  if (handlers.some(showsLifecycle)) return [];
  const all = JSON.stringify([...handlers, CONSOLE_HANDLER]);
  return [{ op: 'set-json', file: PROPERTY, path: [rootKey, 'log', 'handlers'], value: all }];
}

/** The run's folder mirrors only the app's own, so an import from above it must be given by its whole path. */
function outsideImportEdits({ snapshot, generation }: App): Edit[] {
  const edits: Edit[] = [];
  const at = [generation.rootKey, 'predefined_graphs'];
  forEachLeaf(valueIn(snapshot, PROPERTY, at) ?? null, (uri, inside) => {
    if (inside.at(-1) !== 'import_uri' || typeof uri !== 'string' || !path.posix.normalize(uri).startsWith('../'))
      return;
    const value = JSON.stringify(pathToFileURL(path.resolve(snapshot.root, uri)).href);
    edits.push({ op: 'set-json', file: PROPERTY, path: [...at, ...inside], value });
  });
  return edits;
}

/** A property.json that starts this graph and no other. Placeholders stay as they are, so it holds no new secret. */
export function propertyFileFor(app: App, graph: string): string {
  const autoStarts = app.graphs
    .filter(({ name, autoStart }) => autoStart !== (name === graph))
    .map(({ name }): Edit => ({ op: 'set-auto-start', graph: name, autoStart: name === graph }));
  const whole = edited(app, [...autoStarts, ...logEdits(app), ...inlineEdits(app, graph)]);
  return requireText(edited(whole, outsideImportEdits(whole)));
}
