import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { UserError } from '../../shared/model/errors';
import { EXIT_PROBLEMS, EXIT_WRONG_CALL, type RegisterCommand } from './command';
import { guardTerminal } from './terminal';

const commands = import.meta.glob<RegisterCommand>(['./commands/*.ts', '!**/*.test.ts'], {
  eager: true,
  import: 'register',
});

const program = new Command('patchbay')
  .description('A graph designer for TEN voice agents')
  .version(version)
  .showHelpAfterError('(add --help to see how it is called)')
  .enablePositionalOptions()
  .exitOverride();
for (const register of Object.values(commands)) register(program);

guardTerminal();
program.parseAsync(process.argv).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_WRONG_CALL;
  } else if (error instanceof UserError) {
    console.error(`patchbay: ${error.message}`);
    process.exitCode = EXIT_WRONG_CALL;
  } else {
    console.error(error);
    process.exitCode = EXIT_PROBLEMS;
  }
});
