import path from 'node:path';
import { app, dialog, Menu } from 'electron';
import { type Backend, createBackend } from '../backend/backend';
import { cachePath, productPath } from '../platform/paths';
import { carryOverIpc } from './ipc';
import { PAGE_URL } from './page-url';
import { confineWindows, servePage } from './security';
import { createWindow } from './window';

/** Opens the path or the `--sample` that the command line names, and returns the error if that fails. */
async function openFromArguments(backend: Backend): Promise<string | undefined> {
  const words = process.argv.slice(1).filter((word) => !word.startsWith('-'));
  // Outside a package, Electron's own arguments end with Patchbay's folder.
  const own = app.isPackaged ? -1 : words.findIndex((word) => path.resolve(word) === productPath());
  const folder = words[own + 1];
  if (folder === undefined && !process.argv.includes('--sample')) return undefined;
  const reply = await (folder === undefined
    ? backend.dispatch('workspace.openSample', {})
    : backend.dispatch('workspace.open', { path: path.resolve(folder) }));
  return reply.ok ? undefined : reply.message;
}

async function start(): Promise<void> {
  await app.whenReady();
  servePage();
  const backend = createBackend();
  const failure = await openFromArguments(backend);
  const window = createWindow();
  carryOverIpc(window, backend);
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void backend.dispose().finally(() => app.exit());
  });
  await window.loadURL(PAGE_URL);
  if (failure) await dialog.showMessageBox(window, { type: 'error', message: failure });
}

app.setPath('userData', cachePath('electron'));
Menu.setApplicationMenu(null);
confineWindows();
start().catch((error: unknown) => {
  console.error(error);
  app.exit(1);
});
