import { stripVTControlCharacters } from 'node:util';
import type { launchCalls } from '../../shared/contract/launch';
import { UserError } from '../../shared/model/errors';
import { createRedactor } from '../../shared/trace/redact';
import { type Ending, type ProcessGroup, startGroup } from '../platform/process-group';
import type { Service } from '../platform/service';
import { graphToRun } from '../runner/plan-nodes';
import type { ServiceContext } from '../workspace/workspace';
import { agentServer } from './agent-server';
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

  return {
    handlers: {
      async 'launch.plan'({ graph }) {
        const app = workspace.app();
        return planLaunch(app, graphToRun(app, graph), await workspace.variables());
      },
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
      'launch.stopScript': stopScript,
      'server.overview': ({ url }) => agentServer(url).overview(),
      'server.ping': ({ url, channel }) => agentServer(url).ping(channel),
      'server.stop': ({ url, channel }) => agentServer(url).stop(channel),
    },
    dispose: stopScript,
  };
}
