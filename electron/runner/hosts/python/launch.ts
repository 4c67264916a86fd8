import path from 'node:path';
import { UserError } from '../../../../shared/errors';
import type { Addon, App } from '../../../../shared/graph/model';
import { RUNTIME_FOLDER } from '../../../readiness/interpreter';
import { pythonAddon, pythonNeeds } from '../../../readiness/python-needs';
import type { Variables } from '../../agent';
import type { HostLaunch } from '../protocol';

/** Throws a `UserError` that says what is lacking. It installs nothing. */
export async function pythonLaunch(app: App, addon: Addon, variables: Variables): Promise<HostLaunch> {
  const { executable, env, lacks } = await pythonNeeds(pythonAddon(app, addon), variables);
  // An addon may well run without reaching what an old base lacks. If it does reach it, its crash says so.
  const blocking = lacks.filter(({ what }) => what !== 'newer-ten-ai-base');
  if (!executable || blocking.length > 0) throw new UserError(blocking.map(({ message }) => message).join(' '));
  return { command: executable, args: [path.join(RUNTIME_FOLDER, 'run_host.py')], env, channel: 'stdio' };
}
