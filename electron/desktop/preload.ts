import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge } from '../../shared/contract/desktop';
import { CHANNELS } from './channels';

const bridge: DesktopBridge = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  onEvent: (listener) => void ipcRenderer.on(CHANNELS.event, (_, name, payload) => listener(name, payload)),
  chooseFolder: (title) => ipcRenderer.invoke(CHANNELS.chooseFolder, title),
  chooseFile: (title) => ipcRenderer.invoke(CHANNELS.chooseFile, title),
  // `webUtils` came with Electron 29, and `File.path` went with 32.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file as File) : (file as { path: string }).path),
  setMenus: (menus) => void ipcRenderer.invoke(CHANNELS.setMenus, menus),
  onMenuCommand: (listener) => void ipcRenderer.on(CHANNELS.menuCommand, (_, id) => listener(id)),
  onCloseRequested: (listener) => void ipcRenderer.on(CHANNELS.closeRequested, () => listener()),
  closeWindow: () => void ipcRenderer.invoke(CHANNELS.closeWindow),
};

contextBridge.exposeInMainWorld('patchbay', bridge);
