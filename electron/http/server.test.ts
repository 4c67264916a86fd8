import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { createConnection } from 'node:net';
import { text } from 'node:stream/consumers';
import { createBirpc } from 'birpc';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { type PageSide, type ServerSide, socketCodec } from '../../shared/contract/socket';
import { copySample, patchbay, writeFiles } from '../../test/files';
import { createBackend } from '../backend/backend';
import { MAX_BODY_BYTES } from './designer/body';
import { whyRequestRefused } from './guards';
import { startServer } from './server';

async function serve(app?: string) {
  const backend = createBackend();
  if (app) await backend.workspace.open(app);
  const server = await startServer(backend, 0);
  onTestFinished(async () => {
    await server.close();
    await backend.dispose();
  });
  const { port, host, hash } = new URL(server.url);
  const token = hash.replace('#token=', '');

  async function send(path: string, headers: Record<string, string> = {}, method = 'GET') {
    const outgoing = request({ host: '127.0.0.1', port, path, headers, method }).end();
    const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }

  /** Resolves with the socket, or with the HTTP status that refused it. */
  function connect(query: string, headers: Record<string, string> = {}) {
    const socket = new WebSocket(`ws://${host}/socket${query}`, { headers });
    return new Promise<WebSocket | number>((resolve) => {
      socket.on('open', () => resolve(socket));
      socket.on('unexpected-response', (_, response) => resolve(response.statusCode!));
    });
  }

  return { url: server.url, port, host, token, send, connect };
}

function callerOn(socket: WebSocket, heard: unknown[] = []) {
  return createBirpc<ServerSide, PageSide>(
    { event: (...event) => void heard.push(event) },
    { ...socketCodec, post: (data) => socket.send(data), on: (receive) => socket.on('message', receive) },
  );
}

const API = '/api/dev-server/v1/version';

test('it listens on loopback, with a new token at each launch', async () => {
  const [first, second] = [await serve(), await serve()];
  expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{32}$/);
  expect(first.token).not.toBe(second.token);
});

test('a busy port is named, with what to do', async () => {
  const { port } = await serve();
  const { exitCode, stderr } = await patchbay(['serve', '--port', port], { cwd: writeFiles({}) });
  expect(exitCode).toBe(2);
  expect(stderr).toContain(`Port ${port} on 127.0.0.1 is already in use`);
});

test('plain requests get in, and those of other hosts and pages do not', async () => {
  const { send, host, port } = await serve();
  expect((await send(API)).status).toBe(200);
  expect((await send(API, { host: `localhost:${port}`, origin: `http://localhost:${port}` })).status).toBe(200);
  for (const headers of [
    { host: `rebound.example:${port}` },
    { host: `127.0.0.1.rebound.example:${port}` },
    { host: `rebound.example@${host}` },
    { origin: 'http://page.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
  ] as Record<string, string>[]) {
    const { status, headers: answer } = await send(API, headers);
    expect(status, JSON.stringify(headers)).toBe(403);
    expect(answer['access-control-allow-origin']).toBeUndefined();
  }
});

test("the renderer's socket needs the token, our own host and our own origin", async () => {
  const { connect, token, port } = await serve();
  expect(await connect('')).toBe(401);
  expect(await connect(`?token=${token.slice(1)}`)).toBe(401);
  expect(await connect(`?token=${token}`, { origin: 'http://page.example' })).toBe(403);
  expect(await connect(`?token=${token}`, { host: `rebound.example:${port}` })).toBe(403);
  expect(await connect(`?token=${token}`)).toBeInstanceOf(WebSocket);
});

test('arguments are checked on arrival, and nonsense closes only its own socket', async () => {
  const { connect, token } = await serve();
  const [good, bad] = [await connect(`?token=${token}`), await connect(`?token=${token}`)] as WebSocket[];
  bad.send(new Uint8Array([0xc1]));
  await once(bad, 'close');
  const server = callerOn(good);
  expect(await server.call('workspace.open', { path: 7 })).toMatchObject({
    ok: false,
    message: expect.stringContaining('Wrong argument'),
  });
  expect(await server.call('constructor')).toEqual({ ok: false, message: 'There is no call named constructor.' });
  expect(await server.call('workspace.current')).toEqual({ ok: true, value: null });
});

test('nothing runs until the folder is trusted, and no value of a variable crosses', async () => {
  const app = writeFiles({ '.env': 'AGORA_APP_ID=planted-value-123\n' }, copySample());
  const { connect, token } = await serve(app);
  const heard: unknown[] = [];
  const server = callerOn((await connect(`?token=${token}`)) as WebSocket, heard);
  for (const [name, args] of [
    ['run.start', { graph: 'voice_agent', target: 'embedded' }],
    ['run.start', { graph: 'voice_agent', target: 'app' }],
    ['launch.install', undefined],
  ] as const) {
    const reply = await (args ? server.call(name, args) : server.call(name));
    expect(reply, name).toMatchObject({ ok: false, message: expect.stringMatching(/trust/i) });
  }
  heard.push(await server.call('workspace.current'), await server.call('launch.plan', { graph: 'voice_agent' }));
  expect(JSON.stringify(heard)).toContain('AGORA_APP_ID');
  expect(JSON.stringify(heard)).not.toContain('planted-value-123');
});

test('it serves no file but the page and its assets', async () => {
  const { send } = await serve(copySample());
  for (const path of [
    '/property.json',
    '/package.json',
    '/assets/../../../../package.json',
    '/assets/..%2f..%2f..%2f..%2fpackage.json',
    '/../../build/cli.cjs',
  ]) {
    expect((await send(path)).status, path).toBe(404);
  }
});

test('a body past the limit is refused', async () => {
  const { send } = await serve(copySample());
  const { status } = await send(
    '/api/dev-server/v1/property',
    { 'content-length': String(MAX_BODY_BYTES + 1), connection: 'close' },
    'PUT',
  );
  expect(status).toBe(413);
});

test('a body may come in chunks or not at all, as from Node and from curl', async () => {
  const { port } = await serve(copySample());
  async function statusLine(head: string, body = '') {
    const socket = createConnection(Number(port), '127.0.0.1').on('error', () => {});
    socket.write(`${head.replace(' ', ' /api/designer/v1')} HTTP/1.1\r\nHost: localhost\r\n${body || '\r\n'}`);
    const [reply] = await once(socket, 'data');
    socket.destroy();
    return String(reply).slice(9, 12);
  }
  const chunked = (body: string) =>
    `Transfer-Encoding: chunked\r\n\r\n${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`;
  expect(await statusLine('PUT /property')).toBe('200');
  expect(await statusLine('DELETE /graphs')).toBe('404');
  expect(await statusLine('POST /graphs/nodes', chunked('{"graph_id":"voice_agent"}'))).toBe('200');
  expect(await statusLine('POST /graphs/nodes', chunked(' '.repeat(MAX_BODY_BYTES + 1)))).toBe('413');
});

describe('on another address', () => {
  const access = { host: '0.0.0.0', token: 'secret' };
  const statusOf = (url: string, headers: object) =>
    whyRequestRefused({ url, headers: { host: '192.0.2.7:49483', ...headers } } as IncomingMessage, access, 'http')
      ?.status;

  test('every route needs the token', () => {
    for (const url of ['/', '/assets/index.js', API]) expect(statusOf(url, {})).toBe(401);
    expect(statusOf(API, { host: '127.0.0.1:49483' })).toBe(401);
    expect(statusOf(API, { authorization: 'Bearer wrong' })).toBe(401);
    expect(statusOf(API, { authorization: 'Bearer secret' })).toBeUndefined();
    expect(statusOf('/?token=secret', {})).toBeUndefined();
    expect(statusOf('/assets/index.js', { cookie: 'patchbay-token=secret' })).toBeUndefined();
  });

  test('a foreign name is refused even with it', () => {
    expect(statusOf('/?token=secret', { host: 'rebound.example:49483' })).toBe(403);
  });
});
