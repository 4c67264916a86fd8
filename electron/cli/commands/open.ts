import path from 'node:path';
import { execa } from 'execa';
import { UserError } from '../../../shared/model/errors';
import { DEFAULT_PORT, PortBusyError, startServer } from '../../http/server';
import { productPath } from '../../platform/paths';
import { loadLocation } from '../../workspace/load';
import { locate } from '../../workspace/locate';
import { serveUntilStopped } from '../browser-mode';
import type { RegisterCommand } from '../command';
import { findElectron } from '../electron-binary';

/** Electron that fails this soon never showed a window: it lacks a library, or its display is gone. */
const FAILED_START_MS = 10_000;

/** Resolves when the window has closed, or with the reason why there was none. */
async function showWindow(target: string[]): Promise<string | undefined> {
  const electron = await findElectron();
  if ('lack' in electron) return electron.lack;
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const started = Date.now();
  const window = await execa(electron.binary, [productPath(), ...flags, ...target], {
    stdio: 'inherit',
    reject: false,
    env: { ELECTRON_RUN_AS_NODE: undefined },
  });
  const interrupted = window.signal === 'SIGINT' || window.signal === 'SIGTERM';
  if (window.failed && !interrupted && Date.now() - started < FAILED_START_MS) return 'Electron could not start';
  process.exitCode = window.failed && !interrupted ? 1 : 0;
  return undefined;
}

export const register: RegisterCommand = (program) => {
  program
    .command('open', { isDefault: true })
    .description('Open the designer (the default), in a browser where there can be no window')
    .argument('[app]', 'a TEN app, a folder with apps below it, or a property file')
    .option('--sample', 'open a scratch copy of the sample agent, unless an app is named')
    .action(async (app: string | undefined, { sample }: { sample?: boolean }) => {
      const folder = app === undefined ? undefined : path.resolve(app);
      // A wrong folder, or a mistyped command, is told here and not in a window.
      const found = folder === undefined ? undefined : await locate(folder);
      if (found && 'location' in found) await loadLocation(found.location);
      const lack = await showWindow(folder ? [folder] : sample ? ['--sample'] : []);
      if (!lack) return;

      console.error(`${lack}, so the designer is served to a browser instead.`);
      await serveUntilStopped(async (backend) => {
        if (folder) await backend.workspace.open(folder);
        else if (sample) {
          const reply = await backend.dispatch('workspace.openSample', {});
          if (!reply.ok) throw new UserError(reply.message);
        }
        return startServer(backend, DEFAULT_PORT).catch((error: unknown) => {
          if (error instanceof PortBusyError) return startServer(backend, 0);
          throw error;
        });
      });
    });
};
