import { useSelection } from '../core/document/selection';
import type { Feature } from '../core/feature';
import { useScreen } from '../core/screen';
import { listenForPaste } from './actions/clipboard';
import { editCommands } from './edit-commands';
import { startPainting } from './paint';
import { useCanvas } from './store';
import { viewCommands } from './view-commands';

export const feature: Feature = {
  commands: [...editCommands, ...viewCommands],
  start() {
    startPainting();
    listenForPaste();
    useCanvas.subscribe(({ view, scene }, before) => {
      if (view === before.view && scene === before.scene) return;
      useScreen.setState({ canvasEditable: view?.editable === true, cardCount: scene.cards.size });
    });
    useSelection.subscribe(({ nodes }) => {
      const { unfolded } = useCanvas.getState();
      if (unfolded && !nodes.includes(unfolded)) useCanvas.setState({ unfolded: undefined });
    });
  },
};
