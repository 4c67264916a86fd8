import path from 'node:path';
import type { App, Graph } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { PROPERTY } from '../../shared/model/file-key';
import type { NodeEvent } from '../../shared/model/run-events';
import type { Variables } from '../../shared/model/variables';
import { startGroup } from '../platform/process-group';
import type { Plan } from './plan';
import { watchProgress } from './progress';
import { changedApp, propertyFileFor } from './property-file';
import { makeRunFolder, removeRunFolder } from './run-folder';
import { commandOf } from './scripts';
import {
  type BridgeWatch,
  type EmitRunEvent,
  type NodeChange,
  START_LIMIT_MS,
  type Target,
  type TenSession,
  whyNotUp,
} from './session';

export interface AppTargetOptions {
  app: App;
  graph: Graph;
  plan: Plan;
  variables: Variables;
  emit: EmitRunEvent;
  startLimitMs?: number;
  /** With it, the bridge and not the log tells when the agent is up. */
  bridge?: BridgeWatch;
}

/** Runs a graph through the app's own start script. */
export function appTarget({
  app,
  graph,
  plan,
  variables,
  emit,
  startLimitMs = START_LIMIT_MS,
  bridge,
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
    const folder = plan.takesPropertyFile ? await makeRunFolder(app, propertyFileFor(changed, graph.name)) : undefined;
    const env = { ...variables };
    if (folder && plan.takesFlag) command.push('--property', path.join(folder, PROPERTY));
    if (folder && (bridge || !plan.takesFlag)) env.TEN_APP_BASE_DIR = folder;
    // Python finds the app's own addons where they are, and the bridge in the twin.
    if (folder && bridge)
      env.PYTHONPATH = [env.PYTHONPATH, app.snapshot.root, folder].filter(Boolean).join(path.delimiter);

    // A failure ends the app, and its true cause may come on the other stream a moment later.
    const failures = new Map<string, NodeEvent>();
    const progress = watchProgress(changed, graph.name, (event) => {
      if (event.type === 'node' && event.state === 'failed') failures.set(event.name, event);
      else emit(event);
    });
    const group = startGroup(command, { cwd: app.snapshot.root, env, onLine: progress.read });
    let stopping = false;
    let isUp = false;
    let tooSlow: string | undefined;
    const stop = async (): Promise<void> => {
      stopping = true;
      await group.stop();
      await ended;
    };
    const ended = group.ended.then(async ({ ok, ending }) => {
      if (folder) await removeRunFolder(folder);
      emit({ type: 'log', level: ok || stopping ? 'info' : 'error', text: `${command[0]} ${ending}.` });
      const why = progress.finish(stopping || (ok && isUp) ? undefined : `${command[0]} ${ending}`);
      for (const failure of failures.values()) emit(failure);
      return tooSlow ?? why;
    });
    // An app whose graph was refused may stay up with nothing in it.
    void progress.failed.then(() => progress.waitForLastOutput()).then(stop);

    const limit = setTimeout(() => {
      if (!bridge) return progress.giveUp(startLimitMs);
      tooSlow = whyNotUp(bridge, startLimitMs, 'A launch without the bridge may work.');
      void stop();
    }, startLimitMs);
    signal.addEventListener('abort', stop);
    if (signal.aborted) void stop();
    const up = bridge?.up ?? progress.ready;
    const outcome = await Promise.race([up.then(() => 'ready' as const), ended.then((why) => ({ why }))]);
    clearTimeout(limit);
    signal.removeEventListener('abort', stop);
    if (outcome !== 'ready') throw new UserError(outcome.why ?? 'The start was called off.');
    isUp = true;
    return { ended, stop };
  }

  return { check, start };
}
