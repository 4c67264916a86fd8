import { Menubar } from 'radix-ui';
import type { ReactNode } from 'react';
import { MENUS, menuEntries, menuLabel } from '../core/commands';
import { MenuItems } from '../ui/menu';
import { t } from './strings';

/** In a browser, this bar stands in for the desktop's native menu. */
export function MenuBar(): ReactNode {
  return (
    <Menubar.Root className="menu-bar" aria-label={t('mainMenu')}>
      {MENUS.map((id) => (
        <Menubar.Menu key={id}>
          <Menubar.Trigger className="button ghost small">{menuLabel(id)}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" sideOffset={4} collisionPadding={8} loop>
              <MenuItems parts={Menubar} sections={() => menuEntries((command) => command.menu === id)} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}
