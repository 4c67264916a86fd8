import type { ManualMessage } from '../../../shared/model/run-requests';
import { isInside } from '../../../shared/model/run-status';
import type { RunState } from '../../core/run/store';
import { showModal } from '../../ui';

export function canSend({ trace, recording }: Pick<RunState, 'trace' | 'recording'>): boolean {
  return !recording && trace?.state === 'running' && isInside(trace);
}

export async function openSend(draft: Partial<ManualMessage>): Promise<void> {
  const { SendDialog } = await import('./send-dialog');
  await showModal((done) => <SendDialog draft={draft} onClose={done} />);
}
