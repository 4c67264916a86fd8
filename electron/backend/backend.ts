import { calls, type Emit } from '../../shared/contract/contract';
import { launchForScenario } from '../launch/for-scenario';
import { createLaunchService } from '../launch/service';
import { createReadinessService } from '../readiness/service';
import { createRunService } from '../runner/service';
import { createTraceService } from '../runner/trace/service';
import { createTrialsService } from '../trials/service';
import { createLibraryService } from '../workspace/library/service';
import { createWorkspace } from '../workspace/service';
import type { Workspace } from '../workspace/workspace';
import { createDispatch, type Dispatch } from './dispatch';
import { createPreferencesService } from './preferences';
import { startAgent } from './start-agent';

/** Everything behind the window. Electron IPC and the WebSocket both carry this. */
export interface Backend {
  workspace: Workspace;
  dispatch: Dispatch;
  /** Returns the function that stops listening. */
  subscribe(listener: Emit): () => void;
  /** Ends every process that it started. */
  dispose(): Promise<void>;
}

export function createBackend(): Backend {
  const listeners = new Set<Emit>();
  const emit: Emit = (name, payload) => {
    for (const listener of listeners) listener(name, payload);
  };

  const workspace = createWorkspace(emit);
  const context = { emit, workspace };
  const library = createLibraryService(context);
  const preferences = createPreferencesService();
  const readiness = createReadinessService(context);
  const trace = createTraceService(context);
  const run = createRunService(context, trace, startAgent);
  const launch = createLaunchService(context);
  const trials = createTrialsService(context, launchForScenario);

  return {
    workspace,
    dispatch: createDispatch(calls, {
      ...workspace.handlers,
      ...library.handlers,
      ...preferences.handlers,
      ...readiness.handlers,
      ...run.handlers,
      ...trace.handlers,
      ...launch.handlers,
      ...trials.handlers,
    }),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async dispose() {
      for (const service of [trials, run, launch, readiness, trace, library, workspace]) await service.dispose?.();
    },
  };
}
