import { ROW_HEIGHT } from '../../../shared/drawing/scene';
import { useCanvas } from '../store';
import { bringIntoView } from '../viewport';

/** Shows or hides a card's unconnected ports. */
export function toggleFold(id: string): void {
  const { scene, unfolded } = useCanvas.getState();
  const opening = unfolded !== id;
  useCanvas.setState({ unfolded: opening ? id : undefined });
  // The rows beyond the ports are the drawer's own button and the canvas's.
  if (opening) bringIntoView([id], ((scene.cards.get(id)?.folded.length ?? 0) + 4) * ROW_HEIGHT);
}
