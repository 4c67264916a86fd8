import { desktop } from '../../core/backend/client';
import { showError } from '../../ui';
import { closeApp, openDropped } from './open';
import { hasUnsaved } from './save';

function guardClosing(): void {
  const bridge = desktop;
  if (!bridge) {
    addEventListener('beforeunload', (event) => {
      if (!hasUnsaved()) return;
      event.preventDefault();
      // Chromium before 119 asks only when this is set.
      event.returnValue = true;
    });
    return;
  }
  let asking = false;
  bridge.onCloseRequested(() => {
    if (asking) return;
    asking = true;
    // Closing the app first drops discarded edits for good. They would otherwise come back as recovered work.
    closeApp()
      .then((closed) => closed && bridge.closeWindow())
      .catch(showError)
      .finally(() => {
        asking = false;
      });
  });
}

function acceptDrops(): void {
  addEventListener('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file || event.defaultPrevented) return;
    event.preventDefault();
    openDropped(file).catch(showError);
  });
}

export function watchWindow(): void {
  guardClosing();
  acceptDrops();
}
