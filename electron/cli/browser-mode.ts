import { UserError } from '../../shared/model/errors';
import { type Backend, createBackend } from '../backend/backend';
import type { Server } from '../http/server';

/** Opens something in a new backend, serves it and prints its URL. Resolves after a signal has stopped it. */
export async function serveUntilStopped(start: (backend: Backend) => Promise<Server>): Promise<void> {
  const backend = createBackend();
  try {
    const server = await start(backend);
    const stopped = new Promise((resolve) => {
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, resolve);
    });
    console.log(server.url);
    console.error('Open that address in a browser. Press Ctrl+C to stop.');
    await stopped;
    await server.close();
  } finally {
    await backend.dispose();
  }
}

export function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) {
    throw new UserError(`--port takes a number from 0 to 65535, not "${text}".`);
  }
  return Number(text);
}
