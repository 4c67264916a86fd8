import path from 'node:path';
import type { Addon, App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import type { Variables } from '../../../shared/model/variables';
import type { HostLaunch } from '../protocol';
import { RUNTIME_FOLDER } from './interpreter';
import { pythonAddon, pythonNeeds } from './needs';

/** Throws a `UserError` that says what is lacking. It installs nothing. */
export async function pythonLaunch(app: App, addon: Addon, variables: Variables): Promise<HostLaunch> {
  const { executable, env, lacks } = await pythonNeeds(pythonAddon(app, addon), variables);
  // An addon may well run without reaching what an old base lacks. If it does reach it, its crash says so.
  const blocking = lacks.filter(({ what }) => what !== 'newer-ten-ai-base');
  if (!executable || blocking.length > 0) throw new UserError(blocking.map(({ message }) => message).join(' '));
  return { command: executable, args: [path.join(RUNTIME_FOLDER, 'run_host.py')], env, channel: 'stdio' };
}
