import { isEnabled, runCommand } from '../core/commands';
import { isOnCanvas } from '../core/regions';
import { contributions } from '../core/registry';
import { windowState } from '../core/window-state';
import { isMac } from '../ui/keys';

/** A text field handles these keys itself, so they run no command there. */
const TEXT_KEYS = /^Mod\+(Shift\+)?([ACVXYZ]|Backspace|Delete|Arrow\w+)$/;
const FIELDS =
  'input:not([type=checkbox], [type=radio], [type=range]), textarea, select, [contenteditable], .monaco-editor';
const POPUPS = '[role=dialog], [role=alertdialog], [role=menu]';

/** Spells a key press as commands do: `Mod+Shift+Z`. */
function chordOf(event: KeyboardEvent): string {
  const printed = event.key.length === 1;
  // With Alt or Shift held, or on a non-Latin layout, `key` is not what the key cap says.
  const cap = /^[a-z]$/i.test(event.key) ? undefined : /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const key = event.key === ' ' ? 'Space' : printed ? (cap ?? event.key.toUpperCase()) : event.key;
  const mod = isMac ? event.metaKey : event.ctrlKey;
  return [mod && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift', key].filter(Boolean).join('+');
}

function sameChord(keys: string, chord: string): boolean {
  const parts = (text: string): string => text.toLowerCase().split('+').sort().join();
  return parts(keys) === parts(chord);
}

function onKeyDown(event: KeyboardEvent): void {
  const { target } = event;
  if (event.defaultPrevented || event.isComposing || !event.key || !(target instanceof Element)) return;
  if (target.closest(POPUPS)) return;
  const chord = chordOf(event);
  const typing = target.closest(FIELDS) !== null;
  if (typing && (TEXT_KEYS.test(chord) || !/^Mod\+|F\d+$/.test(chord))) return;
  const state = windowState();
  const command = contributions('commands').find(
    (candidate) =>
      candidate.keys?.some((keys) => sameChord(keys, chord)) &&
      !candidate.clipboard &&
      (!candidate.onCanvas || isOnCanvas(target)) &&
      isEnabled(candidate, state),
  );
  // Even with nothing to save, the browser's own "Save page" is never what was meant.
  if (command || chord === 'Mod+S') event.preventDefault();
  if (command) void runCommand(command.id);
}

export function listenForShortcuts(): void {
  window.addEventListener('keydown', onKeyDown);
}
