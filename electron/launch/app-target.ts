import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { LaunchPlan } from '../../shared/contract/launch';
import type { App, Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { startGroup } from '../platform/process-group';
import { watchProgress } from './progress';
import { changedApp, propertyFileFor } from './property-file';
import { commandOf } from './scripts';
import type { EmitRunEvent, NodeChange, Target, TenSession } from './session';

/** A first start imports every Python addon and may load models. */
const START_LIMIT_MS = 120_000;

export interface AppTargetOptions {
  app: App;
  graph: Graph;
  plan: LaunchPlan;
  variables: Variables;
  emit: EmitRunEvent;
  startLimitMs?: number;
}

/** Runs a graph through the app's own start script. */
export function appTarget({
  app,
  graph,
  plan,
  variables,
  emit,
  startLimitMs = START_LIMIT_MS,
}: AppTargetOptions): Target {
  const { script } = plan;
  if (script === undefined) {
    throw new UserError(`${path.join(app.snapshot.root, 'manifest.json')} has no "start" under "scripts".`);
  }
  if (!plan.starts.includes(graph.name)) {
    const others = plan.starts.length > 0 ? `would start only ${plan.starts.join(', ')}` : 'would start no graph';
    throw new UserError(
      `The app takes no property file and ${others}. Turn on auto_start for ${graph.name}, and save.`,
    );
  }

  function check(changes: NodeChange[]): void {
    if (changes[0] && !plan.takesPropertyFile) {
      throw new UserError(
        `The app takes no property file, so it runs only what is saved. Change ${changes[0].node} in the graph, save, and run again.`,
      );
    }
    changedApp(app, graph.name, changes);
  }

  async function start(changes: NodeChange[], signal: AbortSignal): Promise<TenSession> {
    const changed = changedApp(app, graph.name, changes);
    const command = commandOf(script ?? '');
    const text = plan.takesPropertyFile ? propertyFileFor(changed, graph.name) : undefined;
    const folder = await mkdtemp(path.join(tmpdir(), 'patchbay-launch-'));
    if (text !== undefined) {
      const file = path.join(folder, 'property.json');
      await writeFile(file, text, { mode: 0o600 });
      command.push('--property', file);
    }

    const progress = watchProgress(changed, graph.name, emit);
    const group = startGroup(command, { cwd: app.snapshot.root, env: variables, onLine: progress.read });
    let stopping = false;
    const stop = async (): Promise<void> => {
      stopping = true;
      await group.stop();
      await ended;
    };
    const ended = group.ended.then(async ({ ok, ending }) => {
      await rm(folder, { recursive: true, force: true });
      emit({ type: 'log', level: ok || stopping ? 'info' : 'error', text: `${command[0]} ${ending}.` });
      return progress.finish(stopping || (ok && progress.isReady()) ? undefined : `${command[0]} ${ending}`);
    });
    // An app whose graph was refused may stay up with nothing in it.
    void progress.failed.then(() => progress.waitForLastOutput()).then(stop);

    const limit = setTimeout(() => progress.giveUp(startLimitMs), startLimitMs);
    signal.addEventListener('abort', stop);
    if (signal.aborted) void stop();
    const outcome = await Promise.race([progress.ready.then(() => 'ready' as const), ended.then((why) => ({ why }))]);
    clearTimeout(limit);
    signal.removeEventListener('abort', stop);
    if (outcome !== 'ready') throw new UserError(outcome.why ?? 'The start was called off.');
    return { ended, stop };
  }

  return { check, start };
}
