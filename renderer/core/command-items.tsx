import type { PickItem } from '../ui';
import { commandsInMenuOrder, isEnabled, menuLabel, runCommand } from './commands';
import { windowState } from './window-state';

/** Lists the enabled commands as items of a picker. */
export function commandItems(): PickItem<() => unknown>[] {
  const state = windowState();
  return commandsInMenuOrder()
    .filter((command) => isEnabled(command, state))
    .map(({ id, label, icon: Icon, keys, menu }) => ({
      value: () => runCommand(id),
      label: label(state),
      detail: menu && menuLabel(menu),
      keywords: id,
      keys: keys?.[0],
      icon: <span className="menu-icon">{Icon && <Icon size={14} />}</span>,
    }));
}
