import type { Addon, App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { type Host, type HostListener, spawnHost } from './host';
import { nodeLaunch } from './node/launch';
import type { HostLaunch } from './protocol';
import { pythonLaunch } from './python/launch';

export type StartHost = (app: App, addon: Addon, variables: Variables, listener: HostListener) => Promise<Host>;

const LAUNCHERS: Partial<
  Record<Addon['language'], (app: App, addon: Addon, variables: Variables) => HostLaunch | Promise<HostLaunch>>
> = {
  nodejs: nodeLaunch,
  python: pythonLaunch,
};

export const startHost: StartHost = async (app, addon, variables, listener) => {
  const launcher = LAUNCHERS[addon.language];
  if (!launcher) throw new UserError(`${addon.name} has no Python or Node.js code, so only TEN's runtime can run it.`);
  return spawnHost(await launcher(app, addon, variables), app.snapshot.root, listener);
};
