import { IS_REQUIRED } from '../../../shared/check/value';
import { describeEdge, locateNode, requireBody, requireGraph, requireNode } from '../../../shared/edit/lookup';
import { planEdit } from '../../../shared/edit/plan-edit';
import { breaks, judgeWires } from '../../../shared/edit/replacement-wires';
import { type Patch, unifiedDiff } from '../../../shared/edit/unified-diff';
import { settingPlace } from '../../../shared/graph/body-index';
import { MESSAGE_KINDS } from '../../../shared/model/api';
import type { App, EdgeKey } from '../../../shared/model/app';
import type { Edit } from '../../../shared/model/edit';
import { UserError } from '../../../shared/model/errors';
import { isRemote, PROPERTY } from '../../../shared/model/file-key';
import { formatPath, getOwn, type JsonPath, parsePath } from '../../../shared/model/json';
import { parseDocument } from '../../../shared/model/json-text/document';
import type { Problem } from '../../../shared/model/problem';
import { byDiskKey } from '../../../shared/model/snapshot';
import { redactFile } from '../../../shared/trace/redact-file';
import { loadApp, readFile } from '../../workspace/load';
import { newProblems, previewApp } from '../../workspace/preview';
import { ChangedOnDisk, saveFiles } from '../../workspace/save';
import { pickFiles } from '../../workspace/source-file';
import { assertEditable } from '../../workspace/write-guard';
import { redactorOf } from '../app-redactor';
import type { RegisterCommand } from '../command';
import { refuseBrokenFile } from '../target';
import { printable, printDocument } from '../terminal';

type Words = [string, string, string, string];

interface Options {
  graph: string;
  dryRun?: boolean;
  force?: boolean;
}

type Scope = Options & { app: App };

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

/** A value that a subgraph node supplies is changed there, since it replaces the one in the subgraph's file. */
function setEdit({ app, graph }: Scope, [name, setting, json]: Words): Edit {
  const [path, value] = [pathOf(setting), strictJson(json)];
  const node = requireGraph(app, graph).flat.nodes.find(({ id }) => id === name);
  if (node && getOwn(node.overrides, String(path[0]))) return { op: 'set-json', ...settingPlace(node, path), value };
  return { op: 'set-property', ...locateNode(app, graph, name), path, value };
}

const OPERATIONS: Record<string, [usage: string, edit: (scope: Scope, words: Words) => Edit]> = {
  add: ['NAME ADDON', ({ graph }, [name, addon]) => ({ op: 'add-node', in: { graph }, name, addon })],
  remove: [
    'NODE',
    ({ app, graph }, [name]) => {
      const found = locateNode(app, graph, name);
      return { op: 'remove-nodes', in: found.in, nodes: [found.node] };
    },
  ],
  rename: ['OLD NEW', ({ app, graph }, [old, name]) => ({ op: 'rename-node', ...locateNode(app, graph, old), name })],
  replace: [
    'NODE ADDON',
    ({ app, graph }, [name, addon]) => ({ op: 'replace-node', ...locateNode(app, graph, name), addon }),
  ],
  set: ['NODE PATH JSON', setEdit],
  connect: [
    'FROM TO KIND NAME',
    ({ graph, force }, words) => ({ op: 'connect', in: { graph }, edge: edgeOf(words), force }),
  ],
  disconnect: ['FROM TO KIND NAME', ({ graph }, words) => ({ op: 'disconnect', in: { graph }, edge: edgeOf(words) })],
};
const USAGES = Object.entries(OPERATIONS)
  .map(([name, [usage]]) => `  ${name} ${usage}`)
  .join('\n');

function readOperation(operation: string, words: string[]): (scope: Scope) => Edit {
  const found = getOwn(OPERATIONS, operation);
  if (!found) throw new UserError(`There is no operation "${operation}". There are:\n${USAGES}`);
  const [usage, edit] = found;
  if (words.length !== usage.split(' ').length) throw new UserError(`Call it as: ${operation} ${usage}`);
  return (scope) => edit(scope, words as Words);
}

const describe = ({ message, rule }: Problem): string => `${message} (${rule})`;

/** An edit may be one step of several, and a later one may add what is missing. */
function isWrongValue({ severity, message }: Problem): boolean {
  return severity === 'error' && !message.endsWith(IS_REQUIRED);
}

/** Names the wires that the window's Replace shows as breaking, unless a new problem already does. */
function brokenWires(app: App, change: Edit, problems: Problem[]): string[] {
  if (change.op !== 'replace-node') return [];
  const node = requireNode(requireBody(app, change.in), change.node);
  const verdicts = node.type === 'extension' ? judgeWires(app, change.in, node, change.addon) : [];
  return verdicts
    .filter((verdict) => breaks(verdict) && !problems.some(({ edge }) => edge === verdict.edge.id))
    .map(({ edge, undeclared, misfits }) => {
      const reasons = misfits.map(({ field, reason }) => `"${field}" ${reason}`).join('; ');
      return `The ${describeEdge(edge)} breaks: ${undeclared ? `${change.addon} does not declare it` : reasons}.`;
    });
}

/** Each round that is lost was won by another writer, so this many commands can run at once. */
const MOST_ROUNDS = 50;

interface Outcome {
  patch: Patch;
  warnings: string[];
}

/** Plans the edit on the files as they are now, and saves it unless they have changed by then. */
async function tryEdit(folder: string, operation: string, words: string[], options: Options): Promise<Outcome> {
  const editIn = readOperation(operation, words);
  const app = await loadApp(folder);
  refuseBrokenFile({ app });
  const { snapshot } = app;
  const { root, files } = snapshot;
  const change = editIn({ ...options, app });
  const { changes, warnings } = planEdit(app, change);
  const edited = previewApp(app, changes);
  const changed = changes.map(({ file }) => file);
  for (const file of changed) assertEditable(file, readFile(snapshot, file, new Map()), app, () => edited);
  // A rename would bring back each of the node's problems under its new name.
  const problems = (operation === 'rename' ? [] : newProblems(app, edited)).filter(
    ({ severity, rule }) => severity !== 'info' || rule === 'wire-bypassed',
  );
  const redactor = await redactorOf(app);
  for (const { flat } of edited.graphs) for (const { property } of flat.nodes) redactor.learn(property);
  const wrong = operation === 'set' && !options.force ? problems.filter(isWrongValue) : [];
  if (wrong.length > 0) {
    throw new UserError(`${printable(redactor.known(wrong.map(describe).join(' ')))} --force writes it anyway.`);
  }
  if (changes.length > 0 && !options.dryRun) {
    // An edit also rests on the graph files that it only read, as a new wire does on the node at its end.
    const graphFiles = [PROPERTY, ...[...app.imports].flatMap(([key, holds]) => (holds === 'graph' ? key : []))];
    const read = graphFiles.filter((key) => !isRemote(key) && files[key]?.status === 'read');
    const base = pickFiles(files, [...changed, ...read]);
    saveFiles(root, byDiskKey(snapshot, pickFiles(edited.snapshot.files, changed)), byDiskKey(snapshot, base));
  }
  const untold = problems.filter(({ message }) => !warnings.some((warning) => warning.includes(message)));
  return {
    patch: unifiedDiff(app.snapshot, changes, (text) => redactFile(text, redactor)),
    warnings: [...warnings, ...brokenWires(app, change, problems), ...untold.map(describe)].map(redactor.known),
  };
}

function printOutcome({ patch, warnings }: Outcome): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  if (patch.text === '') console.error('Nothing to change.');
  if (patch.masked)
    console.error('A changed line holds a secret. It is masked, so this patch cannot be applied as it is.');
  else if (patch.lacksContext)
    console.error('A line with a secret is left out. Git takes this patch with --unidiff-zero.');
  printDocument(patch.text);
}

async function edit(folder: string, operation: string, words: string[], options: Options): Promise<void> {
  for (let round = 1; ; round++) {
    try {
      return printOutcome(await tryEdit(folder, operation, words, options));
    } catch (error) {
      if (!(error instanceof ChangedOnDisk) || round === MOST_ROUNDS) throw error;
    }
  }
}

export const register: RegisterCommand = (program) => {
  program
    .command('edit')
    .description('Change a graph, save it, and print the diff')
    .argument('<app>', 'the app folder, or a property file')
    .argument('<op>', Object.keys(OPERATIONS).join(', '))
    .argument('[words...]', 'what the operation takes')
    .requiredOption('--graph <name>', 'the graph to change')
    .option('--dry-run', 'print the diff and write nothing')
    .option('--force', 'set a value or connect a message that TEN would refuse')
    .addHelpText('after', `\nOperations:\n${USAGES}`)
    .action(edit);
};
