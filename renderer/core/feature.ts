import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Section } from './sections';
import type { Services } from './services';
import type { WindowState } from './window-state';

/** One object behind the native menu, context menus, the command palette and shortcuts. */
export interface Command {
  /** `feature.verb`. */
  id: string;
  label(state: WindowState): string;
  icon?: LucideIcon;
  /** Such as `Mod+Shift+Z`. Keys without `Mod` do not fire while the user types in a field. */
  keys?: string[];
  /** Its keys fire only while the canvas has the focus. */
  onCanvas?: boolean;
  /** Its keys are shown, but reach it through the browser's own clipboard events. */
  clipboard?: boolean;
  /** Works also while `showScreen` hides the app, since it changes nothing in it. */
  onAnyScreen?: boolean;
  menu?: 'file' | 'edit' | 'view' | 'graph' | 'run' | 'help';
  /** The context menus that list it. Right-clicking selects first, so `run` acts on the selection. */
  context?: ('node' | 'edge' | 'canvas' | 'graph')[];
  /** Sorts it within a menu. Each hundred is a section. */
  order?: number;
  when?(state: WindowState): boolean;
  /** For a command that is a setting. */
  checked?(state: WindowState): boolean;
  /** A rejection is shown to the user. */
  run(state: WindowState): unknown;
}

/** A tab of the bottom dock. */
export interface Panel {
  id: string;
  title(): string;
  icon: LucideIcon;
  order: number;
  Badge?: ComponentType;
  Content: ComponentType;
}

/** What a folder's `feature.ts` exports as `feature`. The shell finds these files by itself. */
export interface Feature {
  commands?: Command[];
  panels?: Panel[];
  /** Parts that other features draw in their slots. */
  sections?: Section[];
  services?: Partial<Services>;
  /** Strips under the title bar, which draw nothing until they have something to say. */
  banners?: ComponentType[];
  /** At the right of the title bar. */
  toolbar?: { order: number; Content: ComponentType }[];
  /** Runs once, before the first render. */
  start?(): void;
}
