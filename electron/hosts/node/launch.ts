import path from 'node:path';
import type { Addon, App } from '../../../shared/model/app';
import type { Variables } from '../../../shared/model/variables';
import { cachePath, productPath } from '../../platform/paths';
import { modelsFolder } from '../models/model-list';
import type { HostLaunch } from '../protocol';
import { packageFolders } from './packages';

export function nodeLaunch(app: App, addon: Addon, variables: Variables): HostLaunch {
  return {
    command: process.execPath,
    args: [
      productPath('.vite/build/node-host.cjs'),
      cachePath('node-addons'),
      ...packageFolders(path.resolve(app.snapshot.root, addon.folder), variables),
    ],
    // In the desktop app the executable is Electron.
    env: { ...variables, ELECTRON_RUN_AS_NODE: '1', NODE_NO_WARNINGS: '1', PATCHBAY_MODELS: modelsFolder() },
    channel: 'fd3',
  };
}
