import { toast } from '../../ui';
import { keepPlacement, layOut, moveCards, useCanvas } from '../store';
import { t } from '../strings';
import { chosenViewports } from '../viewport';

/** Positions are not part of the document's undo history, so the way back is offered here. */
export async function tidy(): Promise<void> {
  const { view, placement } = useCanvas.getState();
  if (!view) return;
  chosenViewports.delete(view.key);
  if (!(await layOut())) return;
  keepPlacement();
  const putBack = (): void => {
    if (useCanvas.getState().view?.key === view.key) moveCards(placement);
  };
  toast(t('tidied'), { action: { label: t('putBack'), run: putBack } });
}
