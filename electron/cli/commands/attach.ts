import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LiveChannel } from '../../../shared/contract/launch';
import type { App } from '../../../shared/model/app';
import { BRIDGE_ADDRESS } from '../../../shared/model/bridge';
import { UserError } from '../../../shared/model/errors';
import type { Variables } from '../../../shared/model/variables';
import { listChannels, NO_CALL_ADVICE } from '../../launch/bridge/channels';
import { changeBridge, describeBridgePlan, planBridge } from '../../launch/bridge/install';
import { isBridge } from '../../launch/bridge/placement';
import { graphToRun, nodeNamed } from '../../runner/plan-nodes';
import { loadVariables } from '../../workspace/env';
import { loadApp } from '../../workspace/load';
import { previewApp } from '../../workspace/preview';
import { saveFiles } from '../../workspace/save';
import { pickFiles } from '../../workspace/source-file';
import { redactorOf } from '../app-redactor';
import { getReady } from '../run/get-ready';
import { narrate } from '../run/narrate';
import { parseSay, parseSwap, type Step } from '../run/options';
import { refuseBrokenFile } from '../target';
import { printable, printDocument } from '../terminal';

/** A timer takes no more than this, which is about 24 days. */
const FOR_EVER_MS = 2 ** 31 - 1;

const WAIT_MS = 30_000;

interface Options {
  add?: boolean;
  remove?: boolean;
  docker?: boolean;
  address?: string;
  dryRun?: boolean;
  list?: boolean;
  json?: boolean;
  graph?: string;
  channel?: string;
  for?: number;
  wav?: string;
  trace?: string;
}

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (text.trim() === '' || !(seconds >= 0)) throw new InvalidArgumentError('Give a number of seconds.');
  return seconds;
}

async function addOrRemove(app: App, { add = false, docker, address, dryRun, graph: name }: Options): Promise<void> {
  const bridged = add ? undefined : app.graphs.find(({ flat }) => flat.nodes.some(isBridge));
  const graph = graphToRun(app, name ?? bridged?.name);
  const plan = planBridge(app, graph, add ? (address ?? BRIDGE_ADDRESS[docker ? 'docker' : 'local']) : undefined);
  const { root, files } = app.snapshot;
  const changed = plan.changes.map(({ file }) => file);
  const after = previewApp(app, plan.changes).snapshot.files;
  if (!dryRun)
    await changeBridge(plan, add, () => saveFiles(root, pickFiles(after, changed), pickFiles(files, changed)));
  const { diff, folder } = describeBridgePlan(app, plan, await redactorOf(app));
  printDocument(diff);
  const verb = add ? (dryRun ? 'Would write' : 'Wrote') : dryRun ? 'Would remove' : 'Removed';
  if (folder) console.error(printable(`${verb} ${folder}`));
  if (add && !dryRun) console.error('Start the agent as you usually do, and then run patchbay attach without --add.');
}

/** The agent may still be starting. */
async function waitForChannel(app: App, variables: Variables, wanted?: string): ReturnType<typeof listChannels> {
  const limit = performance.now() + WAIT_MS;
  for (let round = 0; ; round++) {
    const found = await listChannels(app, variables);
    const isThere = found.channels.some(({ channel }) => wanted === undefined || channel === wanted);
    if (isThere || performance.now() > limit) return found;
    if (round === 0) console.error(`Waiting up to ${WAIT_MS / 1000} s for the agent to call.`);
  }
}

function chooseChannel(channels: LiveChannel[], wanted: string | undefined): LiveChannel {
  const [only, ...others] = channels.filter(({ channel }) => wanted === undefined || channel === wanted);
  if (only && others.length === 0) return only;
  if (channels.length === 0) throw new UserError(`No agent has called. ${NO_CALL_ADVICE}`);
  const live = printable(`These are live: ${channels.map(({ channel }) => channel).join(', ')}.`);
  throw new UserError(only ? `Choose one with --channel. ${live}` : `There is no channel ${wanted}. ${live}`);
}

async function attach(folder: string, steps: Step[], options: Options): Promise<void> {
  const editing = options.add || options.remove;
  if (!options.add && (options.docker || options.address)) throw new UserError('--docker and --address go with --add.');
  if (!editing && options.dryRun) throw new UserError('--dry-run goes with --add or --remove.');
  if (!options.list && options.json) throw new UserError('--json goes with --list.');
  const app = await loadApp(folder);
  refuseBrokenFile({ app });
  if (editing) return addOrRemove(app, options);

  const variables = await loadVariables(app.snapshot.root);
  const { channels, notes } = await (options.list
    ? listChannels(app, variables)
    : waitForChannel(app, variables, options.channel));
  for (const note of notes) console.error(note);
  if (options.json) return console.log(JSON.stringify({ channels }, null, 2));
  if (options.list) {
    for (const { channel, graph, since } of channels)
      console.log([channel, graph, new Date(since * 1000).toISOString()].map(printable).join('  '));
    if (channels.length === 0) console.error(`No agent has called. ${NO_CALL_ADVICE}`);
    return;
  }

  const { channel, graph: told } = chooseChannel(channels, options.channel);
  const graph = graphToRun(app, options.graph ?? told);
  const swaps = steps.flatMap((step) => ('swap' in step ? [step.swap] : []));
  for (const { node, addon } of swaps) {
    nodeNamed(graph, node);
    if (!app.addons.has(addon)) throw new UserError(`The app has no addon named ${addon}.`);
  }
  const request = { graph: graph.name, target: 'attached', channel } as const;
  const needs = { ...request, laterAddons: swaps.map(({ addon }) => addon) };
  // A swap lasts only while Patchbay stays, so only lines to say are a reason to leave by itself.
  const seconds = options.for ?? (steps.some((step) => 'say' in step) ? 0 : Infinity);
  await narrate({
    app,
    variables,
    request,
    steps,
    files: options,
    prepare: (onLine) => getReady(app, needs, variables, onLine),
    watchMs: Math.min(seconds * 1000, FOR_EVER_MS),
  });
}

export function register(program: Command): void {
  const steps: Step[] = [];
  const joining = ['list', 'channel', 'say', 'swap', 'for', 'wav', 'trace'];
  program
    .command('attach')
    .description("Join an agent that something else started on TEN's runtime, and watch it or swap its voice")
    .argument('<app>', 'the app folder')
    .addOption(new Option('--add', 'add the bridge to a graph, and print the diff').conflicts(['remove', ...joining]))
    .addOption(new Option('--docker', 'with --add: the agent runs in a container').conflicts('address'))
    .option('--address <host:port>', `with --add: where the bridge finds Patchbay (default: ${BRIDGE_ADDRESS.local})`)
    .addOption(new Option('--remove', 'take the bridge out again').conflicts(joining))
    .option('--dry-run', 'with --add or --remove: write nothing')
    .option('--graph <name>', 'the graph (default: the first with auto_start, or the one that the agent names)')
    .addOption(new Option('--list', 'list the live channels').conflicts(joining.slice(1)))
    .option('--json', 'with --list: print JSON')
    .option('--channel <name>', 'the channel to join, if several are live')
    .option('--say <text>', 'step: speak a line to the agent and wait for the reply', (text) =>
      steps.push(parseSay(text)),
    )
    .option('--swap <node=addon>', 'step: replace a node for as long as Patchbay stays', (text) =>
      steps.push(parseSwap(text)),
    )
    .option(
      '--for <seconds>',
      'leave so long after the steps (default: at Ctrl+C, or at once with --say)',
      parseSeconds,
    )
    .option('--wav <file>', 'write what the agent said')
    .option('--trace <file>', 'write every message as JSON Lines')
    .action((folder: string, options: Options) => attach(folder, steps, options));
}
