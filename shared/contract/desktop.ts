import type { Carrier } from './contract';

export interface MenuItem {
  id: string;
  label: string;
  /** Shown beside the label. The page itself handles the key, so that it acts the same in a browser. */
  keys?: string;
  enabled: boolean;
}

export interface Menu {
  id: string;
  label: string;
  sections: MenuItem[][];
}

/** This is what the preload puts at `window.patchbay`. */
export interface DesktopBridge extends Carrier {
  chooseFolder(title: string): Promise<string | undefined>;
  chooseFile(title: string): Promise<string | undefined>;
  /** Tells where a dropped `File` is on disk. */
  pathOf(file: object): string;
  setMenus(menus: Menu[]): void;
  onMenuCommand(listener: (id: string) => void): void;
  /** Fires instead of closing while there are unsaved edits. The page asks the user, then calls `closeWindow`. */
  onCloseRequested(listener: () => void): void;
  closeWindow(): void;
}
