import type { ManualMessage } from '../../../shared/model/run-requests';
import { useTrace } from '../../core/trace/store';
import { showModal } from '../../ui';

export function canSend({ run, recording } = useTrace.getState()): boolean {
  return !recording && run?.state === 'running' && run.target === 'embedded';
}

export async function openSend(draft: Partial<ManualMessage>): Promise<void> {
  const { SendDialog } = await import('./send-dialog');
  await showModal((done) => <SendDialog draft={draft} onClose={done} />);
}
