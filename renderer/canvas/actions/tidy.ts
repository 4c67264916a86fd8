import { keepPlacement, layOut, useCanvas } from '../store';
import { t } from '../strings';
import { chosenViewports } from '../viewport';

export async function tidy(): Promise<void> {
  const { view, placement } = useCanvas.getState();
  if (!view) return;
  chosenViewports.delete(view.key);
  if (await layOut()) keepPlacement({ from: placement, label: t('tidy') });
}
