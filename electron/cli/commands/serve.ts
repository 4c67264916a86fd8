import { isLoopback } from '../../http/guards';
import { DEFAULT_PORT, startServer } from '../../http/server';
import { statOf } from '../../workspace/disk';
import { appFolderIn, resolveUserPath } from '../../workspace/load';
import { parsePort, serveUntilStopped } from '../browser-mode';
import type { RegisterCommand } from '../command';

interface Options {
  baseDir?: string;
  port: number;
  host: string;
}

export const register: RegisterCommand = (program) => {
  program
    .command('serve')
    .description('Serve the designer to a browser, and the designer HTTP API; prints its URL')
    .option('--base-dir <app>', 'the app to open (default: the current folder)')
    .option('--port <n>', 'the port, or 0 for any free one', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'listen on another address; every route then needs the token', '127.0.0.1')
    .action(({ baseDir, port, host }: Options) =>
      serveUntilStopped(async (backend) => {
        const folder = resolveUserPath(baseDir ?? '.');
        // As in TEN, a folder without an app is served, and the API says what is lacking.
        if (statOf(folder)?.isDirectory() && !appFolderIn(folder))
          console.error(`${folder} has no manifest.json, so no app is open yet.`);
        else await backend.workspace.open(folder);
        if (!isLoopback(host)) {
          console.error(`Listening on ${host} without encryption. Whoever has the token can run code as you.`);
        }
        return startServer(backend, port, host);
      }),
    );
};
