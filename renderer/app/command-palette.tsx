import type { ReactNode } from 'react';
import { commandSections, isEnabled, MENUS, runCommand } from '../core/commands';
import type { Command } from '../core/feature';
import { Dialog, Keys, type PickItem, pick, showModal } from '../ui';
import { t } from './strings';

const GROUPS = [...MENUS, undefined];

function commandsIn(menu: Command['menu']): Command[] {
  return commandSections((command) => command.menu === menu).flat();
}

export function commandItems(): PickItem<() => unknown>[] {
  return GROUPS.flatMap(commandsIn)
    .filter(isEnabled)
    .map(({ id, label, icon: Icon, keys, menu }) => ({
      value: () => runCommand(id),
      label: label(),
      detail: menu && t(`menu.${menu}`),
      keywords: id,
      keys: keys?.[0],
      icon: <span className="menu-icon">{Icon && <Icon size={14} />}</span>,
    }));
}

export async function showCommandPalette(): Promise<void> {
  const run = await pick({
    title: t('commands'),
    placeholder: t('commandsPlaceholder'),
    empty: t('noCommand'),
    items: commandItems(),
  });
  await run?.();
}

export function showShortcuts(): Promise<unknown> {
  return showModal((done) => <Shortcuts onClose={done} />);
}

function Shortcuts({ onClose }: { onClose(): void }): ReactNode {
  return (
    <Dialog title={t('shortcuts')} description={t('shortcutsHint')} size="large" onClose={() => onClose()}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard. */}
      <div className="shortcuts" tabIndex={0}>
        {GROUPS.flatMap(commandsIn).map(
          ({ id, label, keys }) =>
            keys?.[0] && (
              <div key={id} className="row">
                <span className="truncate spacer">{label()}</span>
                <Keys keys={keys[0]} spoken />
              </div>
            ),
        )}
      </div>
    </Dialog>
  );
}
