import { call } from '../backend/client';
import { settled } from './store';

/** A field gives up what was typed in it when it loses the focus, so it must do so before the document is used. */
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
