import { create } from 'zustand';
import type { ActiveSwap, SwapRequest } from '../../../shared/model/run-requests';
import { isInside } from '../../../shared/model/run-status';
import { call } from '../../core/backend/client';
import { settled } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { useRun } from '../../core/run/store';
import { confirm, toast } from '../../ui';
import { showKeepNotes } from './keep-notes';
import { t } from './strings';

/** This names the node and the run in which the user is doing A/B. The node may be back at the file's own addon. */
export const useAbNode = create<{ node?: string; run?: number }>(() => ({}));

const isLive = (): boolean => isInside(useRun.getState().status);

async function agreesToRestart(): Promise<boolean> {
  return isLive() || confirm({ title: t('restart'), message: t('restarts'), action: t('restart') });
}

export async function swap(request: SwapRequest): Promise<void> {
  // For a restart, TEN's runtime brings its own Python and packages.
  const ready = await invoke(
    'readiness.ensureAddon',
    request.addon,
    request.property,
    ({ what }) => isLive() || what === 'variable',
  );
  if (ready) await call('run.swap', request);
}

export async function swapBack(node: string): Promise<void> {
  if (!(await agreesToRestart())) return;
  useAbNode.setState({ node, run: useRun.getState().status.id });
  await call('run.swapBack', { node });
}

export async function revertSwap(node: string): Promise<void> {
  if (!(await agreesToRestart())) return;
  useAbNode.setState({ node: undefined });
  await call('run.revertSwap', { node });
}

export async function keepSwap({ node, addon }: ActiveSwap): Promise<void> {
  await settled();
  const { notes } = await call('run.keepSwap', { node });
  useAbNode.setState({ node: undefined });
  const kept = t('kept', { node, addon });
  if (notes.length === 0) toast(kept, { tone: 'success' });
  else await showKeepNotes(kept, notes);
}
