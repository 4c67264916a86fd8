import type { ReactNode } from 'react';

export const isMac = /Mac/.test(navigator.platform);

const MAC_SYMBOLS: Record<string, string> = { Mod: '⌘', Shift: '⇧', Alt: '⌥', Enter: '↩', Backspace: '⌫' };
const NAMES: Record<string, string> = { Mod: 'Ctrl', Escape: 'Esc', Delete: 'Del', ArrowUp: '↑' };

/** Shows `Mod+K` as this system writes it. */
export function Keys({ keys }: { keys: string }): ReactNode {
  const parts = keys.split('+').map((part) => (isMac && MAC_SYMBOLS[part]) || NAMES[part] || part);
  return (
    <span className="keys" aria-hidden>
      {parts.join(isMac ? '' : '+')}
    </span>
  );
}
