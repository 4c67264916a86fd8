import { create } from 'zustand';
import { titleOf } from '../../../shared/model/app';
import { errorMessage } from '../../../shared/model/errors';
import { call } from '../../core/backend/client';
import { finishTyping, undoOrRedo } from '../../core/document/history';
import { useDocument } from '../../core/document/store';
import { choose, toast } from '../../ui';
import { resolveConflict } from './conflict-dialog';
import { t } from './strings';

export const useSaving = create<{ busy: boolean; failure?: string }>(() => ({ busy: false }));

export function hasUnsaved(): boolean {
  return useDocument.getState().status.unsaved.length > 0;
}

/** Resolves to false when the files were not written. The reason then stays in a banner. */
export async function save(): Promise<boolean> {
  await finishTyping();
  for (const file of useDocument.getState().status.conflicts) {
    if (!(await resolveConflict(file))) return false;
  }
  useSaving.setState({ busy: true, failure: undefined });
  try {
    await call('workspace.save');
    return true;
  } catch (error) {
    useSaving.setState({ failure: errorMessage(error) });
    return false;
  } finally {
    useSaving.setState({ busy: false });
  }
}

export async function revert(): Promise<void> {
  await finishTyping();
  await call('workspace.revert');
  toast(t('reverted'), { action: { label: t('undo'), run: () => undoOrRedo('undo') } });
}

/** Asks what to do with unsaved work. Resolves to undefined when the user stays, or when saving failed. */
export async function askToLeave(): Promise<{ discard: boolean } | undefined> {
  await finishTyping();
  const { app, status } = useDocument.getState();
  if (!app || !hasUnsaved()) return { discard: false };
  const answer = await choose({
    title: t('leaveTitle', { name: titleOf(app) }),
    message: t('leaveMessage', { files: status.unsaved.join(', ') }),
    choices: [
      { id: 'discard', label: t('discard') },
      { id: 'save', label: t('save'), variant: 'primary' },
    ],
  });
  if (answer === 'discard') return { discard: true };
  return answer === 'save' && (await save()) ? { discard: false } : undefined;
}
