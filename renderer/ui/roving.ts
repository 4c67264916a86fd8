import type { KeyboardEvent } from 'react';

/**
 * Moves among a list's `data-roving` elements with the arrow keys, Home and End, so that the list is one stop for Tab.
 */
export function moveFocusByArrows(event: KeyboardEvent<HTMLElement>): void {
  const target = event.target as HTMLElement;
  // React also brings here the keys of a menu that a row has opened.
  if (!event.currentTarget.contains(target)) return;
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>('[data-roving]')];
  const index = rows.indexOf(target);
  const ends = target instanceof HTMLInputElement ? {} : { Home: 0, End: rows.length - 1 };
  const steps: Record<string, number | undefined> = { ArrowDown: index + 1, ArrowUp: index - 1, ...ends };
  const next = rows[steps[event.key] ?? -1];
  if (!next || index < 0) return;
  event.preventDefault();
  next.focus();
}
