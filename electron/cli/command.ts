import type { Command } from 'commander';

/** Each file in `commands/` exports one of these as `register`. */
export type RegisterCommand = (program: Command) => void;

/** Set `process.exitCode` to this. A `UserError` that escapes a command gives `EXIT_WRONG_CALL`. */
export const EXIT_PROBLEMS = 1;
export const EXIT_WRONG_CALL = 2;
