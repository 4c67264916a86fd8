import { stripVTControlCharacters } from 'node:util';
import type { launchCalls } from '../../shared/contract/launch';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { createRedactor } from '../../shared/trace/redact';
import { type Ending, type ProcessGroup, startGroup } from '../platform/process-group';
import type { Service } from '../platform/service';
import { graphToRun } from '../runner/plan-nodes';
import type { ServiceContext } from '../workspace/workspace';
import { agentServer } from './agent-server';
import { listChannels } from './bridge/channels';
import { type BridgePlan, changeBridge, describeBridgePlan, planBridge } from './bridge/install';
import { keylessOnTen } from './keyless';
import { planLaunch } from './plan';
import { commandOf, scriptsOf, tmanAdvice } from './scripts';

export function createLaunchService({ workspace, emit }: ServiceContext): Service<typeof launchCalls> {
  let running: ProcessGroup | undefined;
  const stopScript = async (): Promise<void> => running?.stop();
  workspace.onLeave(stopScript);

  async function runCommand(command: string[]): Promise<Ending> {
    const app = workspace.trustedApp();
    const variables = await workspace.variables();
    const advice = command[0] === 'tman' ? tmanAdvice(variables) : undefined;
    if (advice) throw new UserError(advice);
    if (running) throw new UserError('Another script is running. Stop it first.');
    const redactor = createRedactor(app, variables);
    running = startGroup(command, {
      cwd: app.snapshot.root,
      env: variables,
      onLine: (line) => emit('launch.output', { line: redactor.text(stripVTControlCharacters(line)) }),
    });
    const ending = await running.ended;
    running = undefined;
    // It may have installed addons.
    if (workspace.isOpen()) await workspace.rescan();
    return ending;
  }

  async function installAddon(request: string): Promise<void> {
    if (workspace.app().snapshot.lone) throw new UserError('This property file has no app to install an addon in.');
    if (workspace.hasUnsavedEdits())
      throw new UserError('Save or revert your edits first, since tman rewrites manifest.json.');
    const { ok, ending } = await runCommand(['tman', 'install', 'extension', request]);
    if (!ok) throw new UserError(`tman install extension ${request} ${ending}.`);
    // tman also ends well when it gives up, as it does when it cannot ask whether to overwrite a package.
    const [name = ''] = request.split('@');
    if (workspace.app().addons.get(name)?.origin !== 'installed') {
      throw new UserError(
        `tman did not install ${name}. It may have had a question: run \`tman install extension ${request}\` in a terminal.`,
      );
    }
  }

  return {
    handlers: {
      async 'launch.plan'({ graph, keyless, bridge }) {
        const [app, variables] = [workspace.app(), await workspace.variables()];
        // Finding what a node lacks may run its Python.
        const chosen = keyless ? await keylessOnTen(workspace.trustedApp(), { graph }, variables) : {};
        const { takesFlag, placement, ...plan } = await planLaunch(app, graphToRun(app, graph), variables, {
          ...chosen,
          bridge,
        });
        return plan;
      },
      async 'bridge.change'({ graph, address, write }) {
        const planFor = (app: App): BridgePlan => planBridge(app, graphToRun(app, graph), address);
        const app = workspace.app();
        const plan = planFor(app);
        const save = (): void => workspace.saveAlone(plan.label, (version) => planFor(version).changes);
        if (write) await changeBridge(plan, address !== undefined, save).finally(() => workspace.rescan());
        return describeBridgePlan(app, plan, createRedactor(app, await workspace.variables()));
      },
      'bridge.channels': async () => listChannels(workspace.app(), await workspace.variables()),
      'launch.scripts': async () => ({
        scripts: scriptsOf(workspace.app()),
        getTman: tmanAdvice(await workspace.variables()),
      }),
      'launch.runScript'({ script }) {
        const scripts = scriptsOf(workspace.app());
        const command = Object.hasOwn(scripts, script) ? scripts[script] : undefined;
        if (!command?.trim()) throw new UserError(`manifest.json has no script named ${script}.`);
        return runCommand(commandOf(command));
      },
      'launch.install': () => runCommand(['tman', 'install']),
      'launch.installAddon': ({ addon }) => installAddon(addon),
      'launch.stopScript': stopScript,
      'server.overview': ({ url }) => agentServer(url).overview(),
      'server.ping': ({ url, channel }) => agentServer(url).ping(channel),
      'server.stop': ({ url, channel }) => agentServer(url).stop(channel),
    },
    dispose: stopScript,
  };
}
