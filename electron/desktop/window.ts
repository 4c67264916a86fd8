import { BrowserWindow, nativeTheme, screen } from 'electron';
import { preloadFile } from '../platform/paths';
import { stored } from '../platform/stored';

const rememberedSize = stored('window.json', 1, { width: 1440, height: 900, maximized: false });

export function createWindow(): BrowserWindow {
  const { width, height, maximized } = rememberedSize.read();
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Patchbay',
    width: Math.min(width, room.width),
    height: Math.min(height, room.height),
    minWidth: 900,
    minHeight: 560,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16171b' : '#ffffff',
    webPreferences: {
      preload: preloadFile,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would download dictionaries.
      spellcheck: false,
      // A conversation goes on while the window is covered.
      backgroundThrottling: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => {
    const bounds = window.getNormalBounds();
    try {
      rememberedSize.update(() => ({ width: bounds.width, height: bounds.height, maximized: window.isMaximized() }));
    } catch (error) {
      console.error(error);
    }
  });
  return window;
}
