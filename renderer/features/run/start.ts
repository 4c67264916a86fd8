import type { Args } from '../../../shared/contract/contract';
import { call } from '../../core/backend/client';
import { showPanel } from '../../core/dock';
import { useSelection } from '../../core/document/selection';
import { settled, useDocument } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import { invoke } from '../../core/registry';
import { isActive, isWritten, useRun } from '../../core/run/store';
import { confirm } from '../../ui';
import { t } from './strings';

type Request = Args<'run.start'>;

let lastRequest: Request | undefined;

export function shownGraph(): string | undefined {
  return useSelection.getState().graph?.graph;
}

export async function startRun(request: Request, panel = 'conversation'): Promise<void> {
  if (!(await ensureTrusted())) return;
  await settled();
  lastRequest = request;
  showPanel(panel);
  const before = useRun.getState().status.id;
  await call('run.start', request).catch((error: unknown) => {
    // A run that began reports its own failure, and one that the user stopped needs no message.
    if (useRun.getState().status.id === before) throw error;
  });
}

export async function runEmbedded({ chooseStandIns = false } = {}): Promise<void> {
  const graph = shownGraph();
  if (graph === undefined || !(await ensureTrusted())) return;
  await settled();
  const ready = await invoke('readiness.ensureGraph', graph, chooseStandIns);
  if (ready) await startRun({ graph, target: 'embedded', ...ready });
}

/** Stops the run, and resolves to false if the user would rather not lose a swap that was never kept. */
export async function stopRun(): Promise<boolean> {
  const lost = useRun.getState().status.swaps.filter((swap) => !isWritten(swap, useDocument.getState().app));
  const swaps = lost.map(({ node, addon }) => `${node} → ${addon}`).join(', ');
  const verb = useRun.getState().status.target === 'attached' ? 'leaveSwaps' : 'dropSwaps';
  const question = { title: t(`${verb}Title`), message: t(verb, { swaps }), action: t(`${verb}Action`) };
  if (lost.length > 0 && !(await confirm(question))) return false;
  await call('run.stop');
  return true;
}

/** Starts the last run anew, with the graph as it is now. */
export async function runAgain(): Promise<void> {
  if (isActive() && !(await stopRun())) return;
  const request = lastRequest;
  await (request && request.graph === shownGraph() && request.target !== 'embedded'
    ? startRun(request)
    : runEmbedded());
}
