import path from 'node:path';
import { checkApp } from '../../../shared/check/check-app';
import { applyChanges } from '../../../shared/edit/apply';
import type { Edit } from '../../../shared/edit/edit';
import { planEdit } from '../../../shared/edit/plan-edit';
import { unifiedDiff } from '../../../shared/edit/unified-diff';
import { UserError } from '../../../shared/errors';
import { MESSAGE_KINDS } from '../../../shared/format/api';
import { parseDocument, positionAt } from '../../../shared/format/document';
import { PROPERTY } from '../../../shared/format/file-key';
import { documentOf } from '../../../shared/format/files';
import { formatPath, type JsonPath, parsePath } from '../../../shared/format/json';
import { readApp } from '../../../shared/format/read-app';
import type { App, EdgeKey, GraphRef } from '../../../shared/graph/model';
import { loadApp } from '../../workspace/load';
import { saveFiles } from '../../workspace/save';
import { MISSING, readAppFile, sameContent } from '../../workspace/source-file';
import { assertEditable } from '../../workspace/write-guard';
import type { RegisterCommand } from '../command';

type Words = [string, string, string, string];

function edgeOf([from, to, given, name]: Words): EdgeKey {
  const kind = MESSAGE_KINDS.find((candidate) => candidate === given);
  if (!kind) throw new UserError(`KIND must be one of ${MESSAGE_KINDS.join(', ')}, not "${given}".`);
  return { from, to, kind, name };
}

function pathOf(text: string): JsonPath {
  const steps = parsePath(text);
  if (steps.length === 0 || formatPath(steps) !== text) {
    throw new UserError(`"${text}" is not a path to a setting. Write it like params.voice or tags[0].`);
  }
  return steps;
}

function strictJson(text: string): string {
  const { value, errors } = parseDocument(text);
  if (value !== undefined && errors.length === 0) return text;
  throw new UserError(`The value is not JSON. A text needs its own quotes inside the shell's, as in '"alloy"'.`);
}

const OPERATIONS: Record<string, [usage: string, edit: (ref: GraphRef, words: Words) => Edit]> = {
  add: ['NAME ADDON', (ref, [name, addon]) => ({ op: 'add-node', in: ref, name, addon })],
  remove: ['NODE', (ref, [node]) => ({ op: 'remove-nodes', in: ref, nodes: [node] })],
  rename: ['OLD NEW', (ref, [node, name]) => ({ op: 'rename-node', in: ref, node, name })],
  replace: ['NODE ADDON', (ref, [node, addon]) => ({ op: 'replace-node', in: ref, node, addon })],
  set: [
    'NODE PATH JSON',
    (ref, [node, setting, json]) => ({
      op: 'set-property',
      in: ref,
      node,
      path: pathOf(setting),
      value: strictJson(json),
    }),
  ],
  connect: ['FROM TO KIND NAME', (ref, words) => ({ op: 'connect', in: ref, edge: edgeOf(words) })],
  disconnect: ['FROM TO KIND NAME', (ref, words) => ({ op: 'disconnect', in: ref, edge: edgeOf(words) })],
};
const USAGES = Object.entries(OPERATIONS)
  .map(([name, [usage]]) => `  ${name} ${usage}`)
  .join('\n');

function readEdit(graph: string, operation: string, words: string[]): Edit {
  const found = Object.entries(OPERATIONS).find(([name]) => name === operation)?.[1];
  if (!found) throw new UserError(`There is no operation "${operation}". There are:\n${USAGES}`);
  const [usage, edit] = found;
  if (words.length !== usage.split(' ').length) throw new UserError(`Call it as: ${operation} ${usage}`);
  return edit({ graph }, words as Words);
}

/** Otherwise a slip in the file would be reported as a graph that does not exist. */
function refuseBrokenFile({ snapshot }: App): void {
  const document = documentOf(snapshot, PROPERTY);
  const error = document?.errors.find(({ kind }) => kind === 'syntax' || kind === 'limit');
  if (!document || !error) return;
  const { line, column } = positionAt(document, error.offset);
  throw new UserError(`${path.join(snapshot.root, PROPERTY)}:${line}:${column}: ${error.message}`);
}

/** An edit may be one step of several, so the errors that it brings are told of but do not stop it. */
function newErrors(before: App, after: App): string[] {
  const errorsOf = (app: App): string[] =>
    checkApp(app)
      .filter(({ severity }) => severity === 'error')
      .map(({ rule, message }) => `${message} (${rule})`);
  const errors = errorsOf(after);
  const known = new Set(errors.length > 0 ? errorsOf(before) : []);
  return errors.filter((error) => !known.has(error));
}

async function edit(
  folder: string,
  operation: string,
  words: string[],
  options: { graph: string; dryRun?: boolean },
): Promise<void> {
  const wanted = readEdit(options.graph, operation, words);
  const app = await loadApp(folder);
  refuseBrokenFile(app);
  const { snapshot } = app;
  const { changes, warnings } = planEdit(app, wanted);
  const edited = readApp(applyChanges(snapshot, changes));
  for (const { file } of changes) {
    const onDisk = readAppFile(snapshot.root, file);
    assertEditable(file, onDisk, app, () => edited);
    if (!sameContent(onDisk, snapshot.files[file]))
      throw new UserError(`${file} changed while it was being edited. Try again.`);
  }
  for (const warning of [...warnings, ...newErrors(app, edited)]) console.error(`warning: ${warning}`);
  if (changes.length === 0) console.error('Nothing to change.');
  else if (!options.dryRun)
    saveFiles(
      snapshot.root,
      changes.map(({ file }) => [file, edited.snapshot.files[file] ?? MISSING]),
    );
  process.stdout.write(unifiedDiff(snapshot, changes));
}

export const register: RegisterCommand = (program) => {
  program
    .command('edit')
    .description('Change a graph, save it, and print the diff')
    .argument('<app>', 'the app folder')
    .argument('<op>', Object.keys(OPERATIONS).join(', '))
    .argument('[words...]', 'what the operation takes')
    .requiredOption('--graph <name>', 'the graph to change')
    .option('--dry-run', 'print the diff and write nothing')
    .addHelpText('after', `\nOperations:\n${USAGES}`)
    .action(edit);
};
