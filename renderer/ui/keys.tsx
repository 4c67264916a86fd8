import type { ReactNode } from 'react';

export const isMac = /Mac/.test(navigator.platform);

const MAC_SYMBOLS: Record<string, string> = { Mod: '⌘', Shift: '⇧', Alt: '⌥', Enter: '↩', Backspace: '⌫' };
const NAMES: Record<string, string> = {
  Mod: 'Ctrl',
  Escape: 'Esc',
  Delete: 'Del',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
};

/** Shows `Mod+K` as this system writes it. Screen readers skip it unless it is `spoken`. */
export function Keys({ keys, spoken }: { keys: string; spoken?: boolean }): ReactNode {
  const parts = keys.split('+').map((part) => (isMac && MAC_SYMBOLS[part]) || NAMES[part] || part);
  return (
    <span className="keys" aria-hidden={!spoken}>
      {parts.join(isMac ? '' : '+')}
    </span>
  );
}
