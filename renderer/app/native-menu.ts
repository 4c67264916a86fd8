import type { DesktopBridge, Menu } from '../../shared/contract/desktop';
import { commandSections, isEnabled, MENUS, menuLabel, runCommand } from '../core/commands';

const REFRESH_MS = 250;

function describeMenus(): Menu[] {
  return MENUS.map((id) => ({
    id,
    label: menuLabel(id),
    sections: commandSections((command) => command.menu === id).map((section) =>
      section.map((command) => ({
        id: command.id,
        label: command.checked?.() ? `${command.label()} ✓` : command.label(),
        keys: command.keys?.[0],
        enabled: isEnabled(command),
      })),
    ),
  }));
}

/** A command's `when` may read any store, and a native menu cannot ask as it opens, so it is kept up to date. */
export function keepNativeMenu(desktop: DesktopBridge): void {
  let sent = '';
  const refresh = (): void => {
    const menus = describeMenus();
    const text = JSON.stringify(menus);
    if (text !== sent) desktop.setMenus(menus);
    sent = text;
  };
  refresh();
  setInterval(refresh, REFRESH_MS);
  desktop.onMenuCommand((id) => void runCommand(id));
}
