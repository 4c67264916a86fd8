import { EventEmitter, once } from 'node:events';
import path from 'node:path';
import { createBirpc } from 'birpc';
import { WebSocket } from 'ws';
import type { Args, CallName, Events, Result } from '../../shared/contract/contract';
import { type PageSide, type ServerSide, SOCKET_PATH, socketCodec } from '../../shared/contract/socket';
import { repo, scratchFolder } from '../../test/files';
import { type Server, startServer } from './server';

export const COMMAND = path.join(repo, 'bin/patchbay.js');
/** This selector matches a card once the canvas takes edits. */
export const EDITABLE = '.canvas[aria-busy="false"] [data-node]';
const PATIENCE_MS = 60_000;

/** A designer is the built `patchbay serve`, with the same connection to its backend that a window has. */
export interface Designer extends Server {
  call<Name extends CallName>(name: Name, args?: Args<Name>): Promise<Result<Name>>;
  on<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): void;
  /** Resolves at the next such event that passes the test. */
  next<Name extends keyof Events>(name: Name, test: (payload: Events[Name]) => boolean): Promise<void>;
  /** Closes the benchmark's own connection, so that the backend serves only its pages. */
  disconnect(): void;
}

export async function startDesigner(): Promise<Designer> {
  const server = await startServer([COMMAND, 'serve', '--port', '0'], { PATCHBAY_HOME: scratchFolder() });
  const { host, hash } = new URL(server.url);
  const socket = new WebSocket(`ws://${host}${SOCKET_PATH}?${hash.slice(1)}`);
  await once(socket, 'open');
  const events = new EventEmitter();
  const backend = createBirpc<ServerSide, PageSide>(
    { event: (name, payload) => void events.emit(name, payload) },
    { ...socketCodec, post: (data) => socket.send(data), on: (receive) => void socket.on('message', receive) },
  );
  return {
    ...server,
    async call(name, args) {
      const reply = await (args === undefined ? backend.call(name) : backend.call(name, args));
      if (!reply.ok) throw new Error(`${name}: ${reply.message}`);
      return reply.value as Result<typeof name>;
    },
    on: (name, listener) => void events.on(name, listener),
    next: (name, test) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`No ${name} came with ${test}`)), PATIENCE_MS).unref();
        events.on(name, function listen(payload) {
          if (!test(payload)) return;
          clearTimeout(timer);
          events.off(name, listen);
          resolve();
        });
      }),
    disconnect: () => socket.close(),
  };
}

/** Starts a backend, opens this app in it, and measures how long reading the app took. */
export async function openApp(app: string): Promise<{ designer: Designer; readMs: number }> {
  const designer = await startDesigner();
  const began = performance.now();
  await designer.call('workspace.open', { path: app });
  return { designer, readMs: performance.now() - began };
}

export async function runAgent(app: string, graph: string): Promise<Designer> {
  const { designer } = await openApp(app);
  await designer.call('workspace.trust');
  await designer.call('run.start', { graph, target: 'embedded' });
  const { status } = await designer.call('run.current');
  const failed = Object.values(status.nodes).find(({ state }) => state !== 'running');
  if (failed) throw new Error(`${failed.name} did not start. ${failed.error?.message}`);
  return designer;
}
