import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { WebSocketServer } from 'ws';
import { SOCKET_PATH } from '../../shared/contract/socket';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { Backend } from '../backend/backend';
import { pageResponse } from '../backend/page';
import { designerApi, refusal } from './designer/api';
import { type Access, isLoopback, TOKEN_COOKIE, whyRequestRefused } from './guards';
import { carryOverSocket } from './socket';

export const DEFAULT_PORT = 49483;
/** A whole recording crosses the socket in one message. */
const MAX_SOCKET_BYTES = 512 * 1024 * 1024;

export class PortBusyError extends UserError {}

export interface Server {
  /** Opens the designer, token included. */
  url: string;
  close(): Promise<void>;
}

function createRoutes(backend: Backend, access: Access): Hono {
  const routes = new Hono();
  routes.route('/', designerApi(backend.workspace));
  routes.get('*', async (c) => {
    const response = await pageResponse(c.req.path);
    if (response.status === 404) return c.notFound();
    // Off loopback the page's own assets need the token too, and only a cookie can bring it along.
    if (c.req.path === '/' && !isLoopback(access.host)) {
      response.headers.set('set-cookie', `${TOKEN_COOKIE}=${access.token}; HttpOnly; SameSite=Strict; Path=/`);
    }
    return response;
  });
  routes.notFound((c) => refusal(c, 404, `Endpoint '${c.req.path}' not found`));
  return routes;
}

function listenError(error: unknown, host: string, port: number): UserError {
  if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
    return new PortBusyError(
      `Port ${port} on ${host} is already in use, perhaps by TEN's designer or another Patchbay. Stop that, or choose another port with --port.`,
    );
  }
  return new UserError(`Cannot listen on ${host} port ${port}: ${errorMessage(error)}`);
}

function designerUrl({ host, token }: Access, port: number): string {
  const shown = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return `http://${shown}:${port}/${isLoopback(host) ? '#' : '?'}token=${token}`;
}

/** Serves browser mode and the designer API. */
export async function startServer(backend: Backend, port: number, host = '127.0.0.1'): Promise<Server> {
  const access = { host, token: randomBytes(24).toString('base64url') };
  const answer = getRequestListener(createRoutes(backend, access).fetch, { overrideGlobalObjects: false });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_SOCKET_BYTES });

  const server = createServer((request, response) => {
    const refused = whyRequestRefused(request, access, 'http');
    if (!refused) return void answer(request, response);
    response.writeHead(refused.status, { 'content-type': 'application/json', connection: 'close' });
    response.end(JSON.stringify({ status: 'fail', message: refused.message }));
  });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const known = request.url?.split('?')[0] === SOCKET_PATH;
    const status = whyRequestRefused(request, access, 'socket')?.status ?? (known ? undefined : 404);
    if (status) stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`);
    else sockets.handleUpgrade(request, stream, head, (socket) => carryOverSocket(socket, backend));
  });

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw listenError(error, host, port);
  }

  return {
    url: designerUrl(access, (server.address() as AddressInfo).port),
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
