import { isLoopback } from '../../http/guards';
import { DEFAULT_PORT, startServer } from '../../http/server';
import { resolveUserPath } from '../../workspace/load';
import { NoAppHere } from '../../workspace/locate';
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
    .option('--base-dir <app>', 'the app, folder or property file to open (default: the current folder)')
    .option('--port <n>', 'the port, or 0 for any free one', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'listen on another address; every route then needs the token', '127.0.0.1')
    .action(({ baseDir, port, host }: Options) =>
      serveUntilStopped(async (backend) => {
        await backend.workspace.open(baseDir ?? '.').catch((error: unknown) => {
          // As in TEN, a folder without an app is served, and the API says what is lacking.
          if (!(error instanceof NoAppHere)) throw error;
        });
        if (!backend.workspace.isOpen())
          console.error(`${resolveUserPath(baseDir ?? '.')} has no manifest.json, so no app is open yet.`);
        if (!isLoopback(host)) {
          console.error(`Listening on ${host} without encryption. Whoever has the token can run code as you.`);
        }
        return startServer(backend, port, host);
      }),
    );
};
