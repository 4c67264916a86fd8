import path from 'node:path';
import { applyChanges } from '../../shared/edit/apply';
import type { Edit } from '../../shared/edit/edit';
import { planEdit } from '../../shared/edit/plan-edit';
import { UserError } from '../../shared/errors';
import { parseDocument } from '../../shared/format/document';
import { isJsonObject, type Json } from '../../shared/format/json';
import { readApp } from '../../shared/format/read-app';
import type { FileKey } from '../../shared/format/snapshot';
import type { App } from '../../shared/graph/model';
import { graphNamed } from './plan';
import type { NodeChange } from './session';
import { settingEdits } from './settings';

const PROPERTY = 'property.json';
const CONSOLE_HANDLER = {
  matchers: [{ level: 'info' }],
  formatter: { type: 'plain', colored: false },
  emitter: { type: 'console', config: { stream: 'stdout' } },
};

export function edited(app: App, edits: Edit[]): App {
  if (edits.length === 0) return app;
  return readApp(applyChanges(app.snapshot, planEdit(app, { op: 'batch', label: 'Launch', edits }).changes));
}

export function textOf(app: App, file: FileKey = PROPERTY): string {
  const source = app.snapshot.files[file];
  if (source?.status !== 'read') throw new UserError(`Cannot read ${path.join(app.snapshot.root, file)}.`);
  return source.text;
}

/** The app as it would be with these changes made. No file is written. */
export function changedApp(app: App, graph: string, changes: NodeChange[]): App {
  const { body } = graphNamed(app, graph);
  const edits = changes.flatMap(({ node, addon, property }): Edit[] => {
    const written = body.nodes.find(({ name }) => name === node);
    if (written?.type !== 'extension') {
      throw new UserError(`${node} is in a subgraph, which TEN reads from disk. Change it there, save, and run again.`);
    }
    const target = { in: { graph }, node: written.id };
    if (addon !== written.addon) return [{ op: 'replace-node', ...target, addon, property: JSON.stringify(property) }];
    return settingEdits(written.property, property).map((edit) => ({ op: 'set-property', ...target, ...edit }));
  });
  return edited(app, edits);
}

/** Moves an imported graph into property.json, so that its changes count without its own file being written. */
export function inlineEdits(app: App, graph: string): Edit[] {
  const { place, body } = graphNamed(app, graph);
  const { file } = body.place;
  if (file === PROPERTY) return [];
  const at = [...place.path, 'graph'];
  const subgraphs = body.nodes.flatMap((node): Edit[] => {
    if (node.type !== 'subgraph' || node.importUri.includes('://')) return [];
    const uri = file.includes('://') ? new URL(node.importUri, file).href : path.posix.join(file, '..', node.importUri);
    const where = [...at, ...node.place.path, 'graph', 'import_uri'];
    return [{ op: 'set-json', file: PROPERTY, path: where, value: JSON.stringify(uri) }];
  });
  return [{ op: 'set-json', file: PROPERTY, path: at, value: textOf(app, file).trim() }, ...subgraphs];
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
  const { value } = parseDocument(textOf(app));
  const root = isJsonObject(value) ? value[rootKey] : undefined;
  if (!current || !isJsonObject(root)) return [];
  const handlers = isJsonObject(root.log) && Array.isArray(root.log.handlers) ? root.log.handlers : [];
  if (handlers.some(showsLifecycle)) return [];
  const all = JSON.stringify([...handlers, CONSOLE_HANDLER]);
  return [{ op: 'set-json', file: PROPERTY, path: [rootKey, 'log', 'handlers'], value: all }];
}

/** A property.json that starts this graph and no other. Placeholders stay as they are, so it holds no new secret. */
export function propertyFileFor(app: App, graph: string): string {
  const autoStarts = app.graphs
    .filter(({ name, autoStart }) => autoStart !== (name === graph))
    .map(({ name }): Edit => ({ op: 'set-auto-start', graph: name, autoStart: name === graph }));
  return textOf(edited(app, [...autoStarts, ...logEdits(app), ...inlineEdits(app, graph)]));
}
