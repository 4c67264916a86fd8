import i18next from 'i18next';
import type { DesktopBridge, Menu } from '../../shared/contract/desktop';
import { commandSections, isEnabled, MENUS, menuLabel, runCommand } from '../core/commands';
import { onWindowState, type WindowState, windowState } from '../core/window-state';

function describeMenus(state: WindowState): Menu[] {
  return MENUS.map((id) => ({
    id,
    label: menuLabel(id),
    sections: commandSections((command) => command.menu === id).map((section) =>
      section.map((command) => ({
        id: command.id,
        label: command.checked?.(state) ? `${command.label(state)} ✓` : command.label(state),
        keys: command.keys?.[0],
        enabled: isEnabled(command, state),
      })),
    ),
  }));
}

/** A native menu cannot ask as it opens, so it is sent again whenever it has changed. */
export function keepNativeMenu(desktop: DesktopBridge): void {
  let sent = '';
  let waiting = false;
  const refresh = (): void => {
    waiting = false;
    const menus = describeMenus(windowState());
    const text = JSON.stringify(menus);
    if (text !== sent) desktop.setMenus(menus);
    sent = text;
  };
  // One gesture changes several stores, and the menu needs only the outcome.
  const refreshSoon = (): void => {
    if (!waiting) setTimeout(refresh);
    waiting = true;
  };
  refresh();
  onWindowState(refreshSoon);
  i18next.on('languageChanged', refreshSoon);
  desktop.onMenuCommand((id) => void runCommand(id));
}
