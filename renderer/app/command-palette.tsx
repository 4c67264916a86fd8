import type { ReactNode } from 'react';
import { commandItems } from '../core/command-items';
import { commandsInMenuOrder } from '../core/commands';
import { windowState } from '../core/window-state';
import { Dialog, Keys, pick, showModal } from '../ui';
import { t } from './strings';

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
  const state = windowState();
  return (
    <Dialog title={t('shortcuts')} description={t('shortcutsHint')} size="large" onClose={() => onClose()}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard. */}
      <div className="shortcuts" tabIndex={0}>
        {commandsInMenuOrder().map(
          ({ id, label, keys }) =>
            keys?.[0] && (
              <div key={id} className="row">
                <span className="truncate spacer">{label(state)}</span>
                <Keys keys={keys[0]} spoken />
              </div>
            ),
        )}
      </div>
    </Dialog>
  );
}
