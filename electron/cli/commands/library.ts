import type { LibraryFolder } from '../../../shared/contract/library';
import { cloneOffer, cloneTen } from '../../workspace/library/clone';
import { addToLibrary, listLibrary, removeFromLibrary } from '../../workspace/library/folders';
import { resolveUserPath } from '../../workspace/load';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';
import { printable } from '../terminal';

function describe({ path, exists, addons }: LibraryFolder): string {
  return printable(`${path}  ${exists ? `${addons.length} addon${addons.length === 1 ? '' : 's'}` : 'not found'}`);
}

function list({ json }: { json?: boolean }): void {
  const folders = listLibrary();
  if (json) console.log(JSON.stringify({ folders }, null, 2));
  else console.log(folders.map(describe).join('\n') || 'The library is empty. Try "patchbay library add DIR".');
}

async function clone(): Promise<void> {
  const { address, folder } = cloneOffer();
  console.error(`Cloning ${address} into ${folder}`);
  const cancel = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => cancel.abort());
  // Git counts through each step in percent, and only the step's last line is worth keeping.
  const onLine = (line: string): void => void (line.endsWith('done.') && console.error(line));
  try {
    console.log(describe(await cloneTen({ onLine, signal: cancel.signal })));
  } catch (error) {
    if (!cancel.signal.aborted) throw error;
    console.error('patchbay: the clone was cancelled.');
    process.exitCode = EXIT_PROBLEMS;
  }
}

export const register: RegisterCommand = (program) => {
  const library = program
    .command('library')
    .description('List or change the folders whose addons every app is offered');
  library
    .command('list', { isDefault: true })
    .description('List the folders')
    .option('--json', 'with their addons, as JSON')
    .action(list);
  library
    .command('add')
    .description('Add a TEN checkout, or any folder with addons in or below it')
    .argument('<dir>')
    .action((folder: string) => console.log(describe(addToLibrary(resolveUserPath(folder)))));
  library
    .command('remove')
    .description('Take a folder off the list. No file is deleted')
    .argument('<dir>')
    .action((folder: string) => removeFromLibrary(resolveUserPath(folder)));
  library.command('clone').description("Clone TEN's repository with git, and add it").action(clone);
};
