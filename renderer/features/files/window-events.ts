import { desktop } from '../../core/backend/client';
import { showError } from '../../ui';
import { acceptDrops } from './drop';
import { closeApp } from './open';
import { acceptPastes } from './paste';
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

export function watchWindow(): void {
  guardClosing();
  acceptDrops();
  acceptPastes();
}
