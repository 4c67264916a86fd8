import { UserError } from '../../../shared/model/errors';
import { statOf } from '../../workspace/disk';
import { findApps } from '../../workspace/find-apps';
import { describeApps, resolveUserPath } from '../../workspace/load';
import { MOST_FOLDERS } from '../../workspace/walk';
import type { RegisterCommand } from '../command';

async function listApps(given: string, { json, all }: { json?: boolean; all?: boolean }): Promise<void> {
  const folder = resolveUserPath(given);
  if (!statOf(folder)?.isDirectory()) throw new UserError(`There is no folder ${folder}.`);
  const list = await findApps(folder);
  const apps = list.apps.filter(({ inTests }) => all || !inTests);
  if (json)
    console.log(JSON.stringify({ apps: apps.map(({ path, name, graphs }) => ({ path, name, graphs })) }, null, 2));
  else console.log(describeApps(apps).join('\n') || 'No apps.');
  const hidden = list.apps.length - apps.length;
  if (hidden > 0) console.error(`--all lists ${hidden} more in test folders.`);
  if (!list.complete) console.error(`The search ended after ${MOST_FOLDERS} folders. Name one further down.`);
}

export const register: RegisterCommand = (program) => {
  program
    .command('apps')
    .description('List the TEN apps in and below a folder')
    .argument('[dir]', 'any folder, such as a repository', '.')
    .option('--all', 'list the apps of test suites too')
    .option('--json', 'print the apps as JSON')
    .action(listApps);
};
