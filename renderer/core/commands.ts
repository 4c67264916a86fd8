import { type MenuEntry, showError, showMenu } from '../ui';
import type { Command } from './feature';
import { byOrder, contributions } from './registry';
import { useScreen } from './screen';
import { t } from './strings';

export const MENUS = ['file', 'edit', 'view', 'graph', 'run', 'help'] as const;

export function menuLabel(menu: (typeof MENUS)[number]): string {
  return t(`menu.${menu}`);
}

export function isEnabled(command: Command): boolean {
  if (useScreen.getState().Screen && !command.onAnyScreen) return false;
  return command.when?.() ?? true;
}

/** Does nothing while the command is disabled. A failure is shown to the user. */
export async function runCommand(id: string): Promise<void> {
  try {
    const command = contributions('commands').find((candidate) => candidate.id === id);
    if (!command) throw new Error(`There is no command "${id}".`);
    if (isEnabled(command)) await command.run();
  } catch (error) {
    showError(error);
  }
}

/** The commands that pass the test, in order, with a section for each hundred. */
export function commandSections(test: (command: Command) => unknown): Command[][] {
  const sections = new Map<number, Command[]>();
  for (const command of contributions('commands').filter(test).sort(byOrder)) {
    const hundred = Math.floor((command.order ?? 0) / 100);
    sections.set(hundred, [...(sections.get(hundred) ?? []), command]);
  }
  return [...sections.values()];
}

export function menuEntries(test: (command: Command) => unknown): MenuEntry[][] {
  return commandSections(test).map((section) =>
    section.map((command) => ({
      label: command.label(),
      icon: command.icon,
      keys: command.keys?.[0],
      checked: command.checked?.(),
      disabled: !isEnabled(command),
      run: () => runCommand(command.id),
    })),
  );
}

export function showContextMenu(context: NonNullable<Command['context']>[number], at: { x: number; y: number }): void {
  const sections = menuEntries((command) => command.context?.includes(context) && isEnabled(command));
  if (sections.length > 0) showMenu(t('actions'), at, sections);
}

/** Every command, in the order of the menus. Those that are in no menu come last. */
export function commandsInMenuOrder(): Command[] {
  return [...MENUS, undefined].flatMap((menu) => commandSections((command) => command.menu === menu).flat());
}
