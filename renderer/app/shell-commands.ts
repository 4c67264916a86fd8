import { Keyboard, PanelBottom, PanelLeft, PanelRight, SquareChevronRight } from 'lucide-react';
import { setPreference } from '../core/backend/preferences';
import { showPanel } from '../core/dock';
import type { Command, Panel } from '../core/feature';
import { focusNextPart, toggleRegion } from '../core/regions';
import type { WindowState } from '../core/window-state';
import { showCommandPalette, showShortcuts } from './command-palette';
import { t } from './strings';

const TOGGLES = [
  ['sidebar', PanelLeft, 'Mod+B'],
  ['inspector', PanelRight, 'Mod+Alt+B'],
  ['dock', PanelBottom, 'Mod+J'],
] as const;

const showsWorkbench = ({ app, Screen }: WindowState): boolean => app !== undefined && !Screen;

function setting(key: string, value: string, order: number, label: () => string): Command {
  return {
    id: `${key}.${value}`,
    label,
    menu: 'view',
    order,
    checked: ({ preferences }) => (preferences[key] ?? 'system') === value,
    run: () => setPreference(key, value),
  };
}

export function shellCommands(panels: Panel[]): Command[] {
  const commands: Command[] = [
    {
      id: 'shell.commands',
      label: () => t('commandPalette'),
      icon: SquareChevronRight,
      keys: ['Mod+Shift+P', 'F1'],
      menu: 'view',
      order: 10,
      run: showCommandPalette,
    },
    ...TOGGLES.map(
      ([id, icon, keys], index): Command => ({
        id: `shell.toggle-${id}`,
        label: () => t(`toggle.${id}`),
        icon,
        keys: [keys],
        menu: 'view',
        order: 300 + index,
        when: showsWorkbench,
        run: () => toggleRegion(id),
      }),
    ),
    ...panels.map(
      ({ id, title, icon }): Command => ({
        id: `panel.${id}`,
        label: () => t('showPanel', { panel: title() }),
        icon,
        when: showsWorkbench,
        run: () => showPanel(id),
      }),
    ),
    ...(['system', 'light', 'dark'] as const).map((theme) => setting('theme', theme, 800, () => t(`theme.${theme}`))),
    ...(['system', 'en', 'zh'] as const).map((id) => setting('language', id, 900, () => t(`language.${id}`))),
    { id: 'shell.next-part', label: () => t('nextPart'), keys: ['F6'], run: () => focusNextPart(1) },
    { id: 'shell.previous-part', label: () => t('previousPart'), keys: ['Shift+F6'], run: () => focusNextPart(-1) },
    {
      id: 'shell.shortcuts',
      label: () => t('shortcuts'),
      icon: Keyboard,
      keys: ['Mod+/'],
      menu: 'help',
      run: showShortcuts,
    },
  ];
  return commands.map((command) => ({ ...command, onAnyScreen: true }));
}
