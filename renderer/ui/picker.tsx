import { Command } from 'cmdk';
import { Dialog } from 'radix-ui';
import { type ReactNode, useMemo, useState } from 'react';
import { useFocusReturn } from './dialog';
import { Keys } from './keys';
import { rankMatches } from './match';
import { showModal } from './modals';
import { t } from './strings';

export interface PickItem<Value> {
  value: Value;
  label: string;
  detail?: string;
  /** Keywords are searched but not shown. */
  keywords?: string;
  group?: string;
  icon?: ReactNode;
  keys?: string;
}

interface PickOptions<Value> {
  title: string;
  placeholder: string;
  /** This text says what to do when nothing matches. */
  empty: string;
  initial?: string;
  /** A function does its own filtering. */
  items: PickItem<Value>[] | ((query: string) => PickItem<Value>[]);
}

const MOST_SHOWN = 150;

export function filterItems<Value>(items: PickItem<Value>[], query: string): PickItem<Value>[] {
  return rankMatches(items, query, (item) => [item.label, item.detail, item.keywords, item.group]);
}

/** Shows a list to filter by typing and choose from. Resolves with nothing when cancelled. */
export function pick<Value>(options: PickOptions<Value>): Promise<Value | undefined> {
  return showModal<Value>((done) => <Picker {...options} done={done} />);
}

function Picker<Value>({
  title,
  placeholder,
  empty,
  initial = '',
  items,
  done,
}: PickOptions<Value> & { done(value?: Value): void }): ReactNode {
  const restoreFocus = useFocusReturn();
  const [query, setQuery] = useState(initial);
  const [active, setActive] = useState('0');
  const groups = useMemo(() => {
    const found = typeof items === 'function' ? items(query) : filterItems(items, query);
    const byGroup = new Map<string | undefined, [string, PickItem<Value>][]>();
    for (const [index, item] of found.slice(0, MOST_SHOWN).entries()) {
      byGroup.set(item.group, [...(byGroup.get(item.group) ?? []), [String(index), item]]);
    }
    return [...byGroup];
  }, [items, query]);
  return (
    <Dialog.Root open onOpenChange={() => done()}>
      <Dialog.Portal>
        <Dialog.Overlay className="scrim" />
        <Dialog.Content
          className="picker"
          aria-describedby={undefined}
          onCloseAutoFocus={restoreFocus}
          onOpenAutoFocus={(event) => event.preventDefault()}
        >
          <Dialog.Title className="picker-title section-title truncate">{title}</Dialog.Title>
          <Command label={title} shouldFilter={false} loop vimBindings={false} value={active} onValueChange={setActive}>
            <Command.Input
              autoFocus
              placeholder={placeholder}
              value={query}
              onValueChange={(text) => {
                setQuery(text);
                setActive('0');
              }}
            />
            <Command.List label={t('results')} tabIndex={0}>
              {groups.map(([group, members]) => (
                <Command.Group key={group ?? ''} heading={group}>
                  {members.map(([index, item]) => (
                    <Command.Item key={index} value={index} onSelect={() => done(item.value)}>
                      {item.icon}
                      <span className="picker-label truncate">{item.label}</span>{' '}
                      <span className="picker-detail truncate">{item.detail}</span>
                      {item.keys && <Keys keys={item.keys} />}
                    </Command.Item>
                  ))}
                </Command.Group>
              ))}
            </Command.List>
            {groups.length === 0 && (
              <p className="picker-empty" role="status">
                {empty}
              </p>
            )}
          </Command>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
