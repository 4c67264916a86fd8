import { type Command, Option } from 'commander';
import type { KeylessPlan } from '../../../shared/contract/readiness';
import { UserError } from '../../../shared/model/errors';
import type { RunTarget } from '../../../shared/model/run-events';
import { graphToRun, nodeNamed } from '../../runner/plan-nodes';
import { loadVariables } from '../../workspace/env';
import { loadApp } from '../../workspace/load';
import { getReady } from '../run/get-ready';
import { narrate } from '../run/narrate';
import { parseOverrides, parseSay, parseSwap, type Step } from '../run/options';

interface Options {
  graph?: string;
  on: RunTarget;
  server?: string;
  set?: string[];
  standIn?: string[];
  keyless?: boolean;
  bridge: boolean;
  wav?: string;
  trace?: string;
}

async function run(folder: string, steps: Step[], options: Options): Promise<void> {
  const { on: target, server: serverUrl, standIn: standIns = [], keyless, bridge } = options;
  if (serverUrl !== undefined && target !== 'server') throw new UserError('--server goes with --on server.');
  if (serverUrl !== undefined && !/^https?:\/\/./.test(serverUrl))
    throw new UserError('--server takes a URL, such as http://127.0.0.1:8080.');
  if (keyless && target === 'server')
    throw new UserError('--keyless cannot go with --on server, which runs the graph as it is saved.');
  if (!bridge && target === 'embedded') throw new UserError('--no-bridge goes with --on app or --on server.');
  const app = await loadApp(folder);
  const graph = graphToRun(app, options.graph);
  const overrides = parseOverrides(graph, options.set ?? []);
  for (const name of standIns) nodeNamed(graph, name);
  const swaps = steps.flatMap((step) => ('swap' in step ? [step.swap] : []));
  for (const { node, addon } of swaps) {
    nodeNamed(graph, node);
    if (target === 'embedded' && !app.addons.has(addon)) throw new UserError(`The app has no addon named ${addon}.`);
  }

  const variables = await loadVariables(app.snapshot.root);
  const request = { graph: graph.name, target, serverUrl, standIns, overrides, bridge };
  const needs = { ...request, keyless, laterAddons: swaps.map(({ addon }) => addon) };
  const prepare = (onLine: (line: string) => void): Promise<KeylessPlan> => getReady(app, needs, variables, onLine);
  await narrate({ app, variables, request, steps, files: options, prepare });
}

export function register(program: Command): void {
  // `--say` and `--swap` share one list, as their order matters.
  const steps: Step[] = [];
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  program
    .command('run')
    .description('Run an agent, play the steps in order, and print the conversation')
    .argument('<app>', 'the app folder, whose code this runs')
    .option('--graph <name>', 'the graph to run (default: the first with auto_start)')
    .addOption(
      new Option('--on <target>', 'where to run it').choices(['embedded', 'app', 'server']).default('embedded'),
    )
    .option('--server <url>', 'the agent server, for --on server')
    .option('--no-bridge', "leave the bridge out of a run on TEN's runtime")
    .option('--set <node.path=json>', 'change a setting for this run; repeatable', collect)
    .option('--stand-in <node>', "use the stand-in for this node's role; repeatable", collect)
    .option('--keyless', 'choose the stand-ins that the graph needs in order to speak with no key')
    .option('--say <text>', 'step: say a line and wait for the reply', (text) => steps.push(parseSay(text)))
    .option('--swap <node=addon>', 'step: replace a running node', (text) => steps.push(parseSwap(text)))
    .option('--wav <file>', 'write what the agent said')
    .option('--trace <file>', 'write every message as JSON Lines')
    .action((folder: string, options: Options) => run(folder, steps, options));
}
