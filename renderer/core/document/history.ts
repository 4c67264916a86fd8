import { call } from '../backend/client';
import { settled } from './store';

/** Commits what is being typed in a field, which otherwise happens only when the field loses the focus. */
export async function finishTyping(): Promise<void> {
  const field = document.activeElement;
  if (field instanceof HTMLElement && field.matches('[data-draft]')) {
    field.blur();
    field.focus();
  }
  await settled();
}

export async function undoOrRedo(direction: 'undo' | 'redo'): Promise<void> {
  await finishTyping();
  await call(`workspace.${direction}`);
}
