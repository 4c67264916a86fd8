import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Section } from './sections';
import type { Services } from './services';
import type { WindowState } from './window-state';

/** A command appears in the native menu, context menus and the command palette, and answers to its keys. */
export interface Command {
  /** An id has the form `feature.verb`. */
  id: string;
  label(state: WindowState): string;
  icon?: LucideIcon;
  /** Keys are spelt as `Mod+Shift+Z`. Those without `Mod` do not fire while the user types in a field. */
  keys?: string[];
  /** The keys fire only while the canvas has the focus. */
  onCanvas?: boolean;
  /** The keys are shown, but reach the command through the browser's own clipboard events. */
  clipboard?: boolean;
  /** The command works also while `showScreen` hides the app, since it changes nothing in the app. */
  onAnyScreen?: boolean;
  menu?: 'file' | 'edit' | 'view' | 'graph' | 'run' | 'help';
  /** These context menus list the command. Right-clicking selects first, so `run` acts on the selection. */
  context?: ('node' | 'edge' | 'canvas' | 'graph')[];
  /** The order sorts commands within a menu. Each hundred is a section. */
  order?: number;
  when?(state: WindowState): boolean;
  /** A command that is a setting says here whether it is on. */
  checked?(state: WindowState): boolean;
  /** A rejection is shown to the user. */
  run(state: WindowState): unknown;
}

/** A panel is a tab of the bottom dock. */
export interface Panel {
  id: string;
  title(): string;
  icon: LucideIcon;
  order: number;
  Badge?: ComponentType;
  Content: ComponentType;
}

/** A folder's `feature.ts` exports one of these as `feature`, and app/main.tsx finds those files by itself. */
export interface Feature {
  commands?: Command[];
  panels?: Panel[];
  /** Other features draw these sections in their slots. */
  sections?: Section[];
  services?: Partial<Services>;
  /** Banners are strips under the title bar, which draw nothing until they have something to say. */
  banners?: ComponentType[];
  /** Toolbar items sit at the right of the title bar. */
  toolbar?: { order: number; Content: ComponentType }[];
  /** Runs once, before the first render. */
  start?(): void;
}
