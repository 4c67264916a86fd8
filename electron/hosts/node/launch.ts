import path from 'node:path';
import type { Addon, App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import type { Variables } from '../../../shared/model/variables';
import { cachePath, productPath } from '../../platform/paths';
import { fetchCommand } from '../models/downloads';
import { listsModels, modelsFolder } from '../models/model-list';
import type { HostLaunch } from '../protocol';
import { missingNodePackages, packageFolders } from './packages';

export function nodeLaunch(app: App, addon: Addon, variables: Variables): HostLaunch {
  const folder = path.resolve(app.snapshot.root, addon.folder);
  if (listsModels(folder) && missingNodePackages(folder, variables).length > 0) {
    throw new UserError(
      `${addon.name} has not been fetched. To agree to the download, run: ${fetchCommand(app, addon)}`,
    );
  }
  return {
    command: process.execPath,
    args: [productPath('.vite/build/node-host.cjs'), cachePath('node-addons'), ...packageFolders(folder, variables)],
    // In the desktop app the executable is Electron.
    env: { ...variables, ELECTRON_RUN_AS_NODE: '1', NODE_NO_WARNINGS: '1', PATCHBAY_MODELS: modelsFolder() },
    channel: 'fd3',
  };
}
