import type { NodeReadiness, readinessCalls } from '../../shared/contract/readiness';
import { UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { createRedactor } from '../../shared/trace/redact';
import { cloneAiBase, useAiBase } from '../hosts/python/ai-base';
import { pythonAddon } from '../hosts/python/needs';
import type { Progress } from '../platform/run-tool';
import type { Service } from '../platform/service';
import type { ServiceContext } from '../workspace/workspace';
import { runAddonTests } from './addon-tests';
import { downloadAddon } from './downloads';
import { graphReadiness } from './graph-readiness';
import { lacksOf } from './lacks';
import { preparePackages } from './prepare';
import { prepareKeyless } from './prepare-run';

export function createReadinessService({ emit, workspace }: ServiceContext): Service<typeof readinessCalls> {
  let current: { cancel: AbortController; ended: Promise<unknown> } | undefined;

  /** Installing, cloning and testing share one stream of progress and one Cancel, so one runs at a time. */
  async function alone<Result>(task: (progress: Progress) => Promise<Result>): Promise<Result> {
    if (current?.cancel.signal.aborted) await current.ended;
    if (current) throw new UserError('Another installation or test run is under way. Wait for it, or cancel it.');
    const cancel = new AbortController();
    const onLine = (line: string): void => emit('readiness.progress', { line });
    const onFraction = (fraction?: number): void => emit('readiness.fraction', { fraction });
    const result = task({ onLine, onFraction, signal: cancel.signal }).finally(() => {
      current = undefined;
    });
    current = { cancel, ended: result.catch(() => undefined) };
    return result;
  }

  async function cancel(): Promise<void> {
    current?.cancel.abort();
    await current?.ended;
  }

  /** Looking asks an interpreter about itself, so a folder that is not trusted may not choose that interpreter. */
  async function variablesToLookWith(): Promise<Variables> {
    const variables = await workspace.variables();
    try {
      workspace.trustedApp();
      return variables;
    } catch {
      return { ...variables, PATCHBAY_PYTHON: process.env.PATCHBAY_PYTHON, PYTHONPATH: process.env.PYTHONPATH };
    }
  }

  workspace.onLeave(cancel);
  return {
    dispose: cancel,
    handlers: {
      'readiness.graph': async ({ graph }): Promise<NodeReadiness[]> =>
        graphReadiness(workspace.app(), { graph }, await variablesToLookWith()),
      async 'readiness.addons'({ addons }) {
        const [app, variables] = [workspace.app(), await variablesToLookWith()];
        const entries = [];
        for (const { addon, property } of addons) entries.push([addon, await lacksOf(app, addon, property, variables)]);
        return Object.fromEntries(entries);
      },
      'readiness.preparePackages': ({ addons }) =>
        alone(async (progress) =>
          preparePackages(workspace.trustedApp(), addons, await workspace.variables(), progress),
        ),
      'readiness.prepareKeyless': ({ graph }) =>
        alone(async (progress) => {
          const { standIns, dummies } = await prepareKeyless(
            workspace.trustedApp(),
            { graph },
            await workspace.variables(),
            progress,
          );
          return { standIns, dummies };
        }),
      'readiness.download': ({ addon, ...request }) =>
        alone(async (progress) =>
          downloadAddon(workspace.trustedApp(), addon, request, await workspace.variables(), progress),
        ),
      'readiness.useTenAiBase': ({ path }) => useAiBase(path),
      'readiness.cloneTenAiBase': () => alone(cloneAiBase),
      'readiness.testAddon': ({ addon: name }) =>
        alone(async ({ onLine: show, signal }) => {
          const app = workspace.trustedApp();
          const addon = app.addons.get(name);
          if (addon?.language !== 'python') throw new UserError(`The app has no Python addon named ${name}.`);
          const variables = await workspace.variables();
          const { text } = createRedactor(app, variables);
          const onLine = (line: string): void => show(text(line));
          return runAddonTests(pythonAddon(app, addon), variables, { onLine, onOutput: onLine, signal }).catch(
            (error) => {
              throw error instanceof UserError ? new UserError(text(error.message)) : error;
            },
          );
        }),
      'readiness.cancel': cancel,
    },
  };
}
