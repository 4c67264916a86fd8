import type { PickItem } from '../ui';
import { commandsInMenuOrder, isEnabled, menuLabel, runCommand } from './commands';

/** The enabled commands, as a picker lists them. */
export function commandItems(): PickItem<() => unknown>[] {
  return commandsInMenuOrder()
    .filter(isEnabled)
    .map(({ id, label, icon: Icon, keys, menu }) => ({
      value: () => runCommand(id),
      label: label(),
      detail: menu && menuLabel(menu),
      keywords: id,
      keys: keys?.[0],
      icon: <span className="menu-icon">{Icon && <Icon size={14} />}</span>,
    }));
}
