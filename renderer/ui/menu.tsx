import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { type ComponentProps, Fragment, type ReactElement, type ReactNode } from 'react';
import { classes } from './classes';
import { useFocusReturn } from './dialog';
import { Keys } from './keys';
import { showModal } from './modals';
import { showError } from './toast';

export interface MenuEntry {
  label: string;
  icon?: LucideIcon;
  keys?: string;
  checked?: boolean;
  disabled?: boolean;
  danger?: boolean;
  run(): unknown;
}

/** A function is asked each time the menu opens. */
type Sections = MenuEntry[][] | (() => MenuEntry[][]);

/** The child of this drop-down menu is the button that opens it. */
export function Menu({
  sections,
  align = 'start',
  children,
}: {
  sections: Sections;
  align?: 'start' | 'end';
  children: ReactElement;
}): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <MenuContent sections={sections} align={align} sideOffset={4} />
    </DropdownMenu.Root>
  );
}

/** Opens a context menu at a point of the window. */
export function showMenu(label: string, at: { x: number; y: number }, sections: MenuEntry[][]): void {
  void showModal((done) => <PointMenu label={label} at={at} sections={sections} onClose={done} />);
}

function PointMenu({
  label,
  at,
  sections,
  onClose,
}: {
  label: string;
  at: { x: number; y: number };
  sections: Sections;
  onClose(): void;
}): ReactNode {
  const restoreFocus = useFocusReturn();
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={() => onClose()}>
      <DropdownMenu.Trigger
        aria-label={label}
        style={{ position: 'fixed', left: at.x, top: at.y, visibility: 'hidden', padding: 0, border: 0 }}
      />
      <MenuContent sections={sections} side="right" align="start" sideOffset={2} onCloseAutoFocus={restoreFocus} />
    </DropdownMenu.Root>
  );
}

function MenuContent({
  sections,
  ...rest
}: { sections: Sections } & ComponentProps<typeof DropdownMenu.Content>): ReactNode {
  return (
    <DropdownMenu.Portal>
      <DropdownMenu.Content className="menu" collisionPadding={8} loop {...rest}>
        <MenuItems sections={sections} />
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  );
}

type MenuParts = Pick<typeof DropdownMenu, 'Item' | 'CheckboxItem' | 'Separator'>;

/** `parts` are those of the Radix menu that holds the items. */
export function MenuItems({ sections, parts = DropdownMenu }: { sections: Sections; parts?: MenuParts }): ReactNode {
  const filled = (typeof sections === 'function' ? sections() : sections).filter((section) => section.length > 0);
  return filled.map((section, index) => (
    <Fragment key={section[0]?.label}>
      {index > 0 && <parts.Separator className="menu-separator" />}
      {section.map(({ label, icon, keys, checked, disabled, danger, run }) => {
        const Item = checked === undefined ? parts.Item : parts.CheckboxItem;
        const Icon = checked ? Check : icon;
        return (
          <Item
            key={label}
            className={classes('menu-item', danger && 'danger')}
            disabled={disabled}
            checked={checked}
            onSelect={() => void Promise.resolve().then(run).catch(showError)}
          >
            <span className="menu-icon">{Icon && <Icon size={14} />}</span>
            <span className="truncate">{label}</span>
            {keys && <Keys keys={keys} />}
          </Item>
        );
      })}
    </Fragment>
  ));
}
