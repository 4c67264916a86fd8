import { type BrowserWindow, dialog, ipcMain, type OpenDialogOptions } from 'electron';
import type { Backend } from '../backend/backend';
import { CHANNELS } from './channels';
import { menusSchema, showMenus } from './menu';
import { isOurPage } from './page-url';

/** Carries the contract between the backend and the window. All IPC goes through here. */
export function carryOverIpc(window: BrowserWindow, backend: Backend): void {
  const { webContents } = window;

  function handle(channel: string, handler: (...args: unknown[]) => unknown): void {
    ipcMain.handle(channel, ({ sender, senderFrame }, ...args) => {
      if (sender !== webContents || senderFrame?.parent !== null || !isOurPage(senderFrame.url)) {
        throw new Error('Only the Patchbay window may call the backend.');
      }
      return handler(...args);
    });
  }

  function send(channel: string, ...args: unknown[]): void {
    if (!webContents.isDestroyed()) webContents.send(channel, ...args);
  }

  async function choose(title: unknown, properties: OpenDialogOptions['properties']): Promise<string | undefined> {
    return (await dialog.showOpenDialog(window, { title: String(title), properties })).filePaths[0];
  }

  handle(CHANNELS.call, backend.dispatch);
  handle(CHANNELS.setMenus, (menus) => showMenus(menusSchema.parse(menus), (id) => send(CHANNELS.menuCommand, id)));
  handle(CHANNELS.closeWindow, () => window.destroy());
  // Only macOS has a dialog that takes either a file or a folder.
  handle(CHANNELS.chooseFolder, (title) => choose(title, ['openDirectory', 'createDirectory']));
  handle(CHANNELS.chooseFile, (title) => choose(title, ['openFile']));

  const unsubscribe = backend.subscribe((name, payload) => send(CHANNELS.event, name, payload));
  window.on('closed', unsubscribe);
  window.on('close', (event) => {
    // A crashed page cannot ask. Its unsaved edits come back at the next start.
    if (!backend.workspace.hasUnsavedEdits() || webContents.isCrashed()) return;
    event.preventDefault();
    send(CHANNELS.closeRequested);
  });
}
