import { useSelection } from '../core/document/selection';
import type { Feature } from '../core/feature';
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
    useSelection.subscribe(({ nodes }) => {
      const { unfolded } = useCanvas.getState();
      if (unfolded && !nodes.includes(unfolded)) useCanvas.setState({ unfolded: undefined });
    });
  },
};
