import { type MenuEntry, showError, showMenu } from '../ui';
import type { Command } from './feature';
import { byOrder, contributions } from './registry';
import { t } from './strings';
import { type WindowState, windowState } from './window-state';

export const MENUS = ['file', 'edit', 'view', 'graph', 'run', 'help'] as const;

export function menuLabel(menu: (typeof MENUS)[number]): string {
  return t(`menu.${menu}`);
}

export function isEnabled(command: Command, state: WindowState): boolean {
  if (state.Screen && !command.onAnyScreen) return false;
  return command.when?.(state) ?? true;
}

/** Gives the `when` and `run` of a command that is enabled while `find` finds something to act on. */
export function actingOn<Subject>(
  find: (state: WindowState) => Subject | undefined,
  act: (subject: Subject) => unknown,
): Pick<Command, 'when' | 'run'> {
  return {
    when: (state) => find(state) !== undefined,
    run(state) {
      const subject = find(state);
      return subject === undefined ? undefined : act(subject);
    },
  };
}

/** Does nothing while the command is disabled. A failure is shown to the user. */
export async function runCommand(id: string): Promise<void> {
  try {
    const command = contributions('commands').find((candidate) => candidate.id === id);
    if (!command) throw new Error(`There is no command "${id}".`);
    const state = windowState();
    if (isEnabled(command, state)) await command.run(state);
  } catch (error) {
    showError(error);
  }
}

/** Lists the commands that pass the test, in order, with a section for each hundred. */
export function commandSections(test: (command: Command) => unknown): Command[][] {
  const sections = new Map<number, Command[]>();
  for (const command of contributions('commands').filter(test).sort(byOrder)) {
    const hundred = Math.floor((command.order ?? 0) / 100);
    sections.set(hundred, [...(sections.get(hundred) ?? []), command]);
  }
  return [...sections.values()];
}

export function menuEntries(test: (command: Command) => unknown): MenuEntry[][] {
  const state = windowState();
  return commandSections(test).map((section) =>
    section.map((command) => ({
      label: command.label(state),
      icon: command.icon,
      keys: command.keys?.[0],
      checked: command.checked?.(state),
      disabled: !isEnabled(command, state),
      run: () => runCommand(command.id),
    })),
  );
}

export function showContextMenu(context: NonNullable<Command['context']>[number], at: { x: number; y: number }): void {
  const state = windowState();
  const sections = menuEntries((command) => command.context?.includes(context) && isEnabled(command, state));
  if (sections.length > 0) showMenu(t('actions'), at, sections);
}

/** Lists every command in the order of the menus. Those that are in no menu come last. */
export function commandsInMenuOrder(): Command[] {
  return [...MENUS, undefined].flatMap((menu) => commandSections((command) => command.menu === menu).flat());
}
