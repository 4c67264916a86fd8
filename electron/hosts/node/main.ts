// This process runs one Node.js extension. Its arguments are the cache folder, then folders of npm packages.
import { Socket } from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { readFrames, writeFrame } from '../frames';
import type { ToHost } from '../protocol';
import * as api from './api';
import { abortListeners } from './api/abort';
import { createExtension, setAddonLoader } from './api/addon-manager';
import { type Driven, drive } from './api/drive';
import { Link } from './api/link';
import { API_GLOBAL, compileAddon } from './compile';

const CRASH_WAIT_MS = 5000;

const [cacheDir = '', ...packageFolders] = process.argv.splice(2);
const channel = new Socket({ fd: 3, readable: true, writable: true });
const link = new Link((frame, body) => {
  if (channel.writable) writeFrame(channel, frame, body);
});
let extension: Driven<api.TenEnv> | undefined;

function crash(error: unknown): void {
  if (!channel.writable) return;
  const traceback = error instanceof Error && !(error instanceof UserError) ? error.stack : undefined;
  link.post({ op: 'crash', message: errorMessage(error), traceback });
  extension = undefined;
  process.exitCode = 1;
  // The runner closes the channel once it has read this. If the host left first, a write by the runner would fail
  // and take the unread frame with it.
  channel.end();
  setTimeout(() => process.exit(), CRASH_WAIT_MS);
}

async function load(addonDir: string): Promise<void> {
  const compiled = await compileAddon({ addonDir, cacheDir, packageFolders, apiNames: Object.keys(api) });
  await import(/* @vite-ignore */ pathToFileURL(compiled).href);
}

async function create({ node, addon, addonDir, graphId }: Extract<ToHost, { op: 'create' }>): Promise<void> {
  setAddonLoader(path.dirname(addonDir), load);
  await load(addonDir);
  link.graphId = graphId;
  const env = new api.TenEnv(link);
  extension = { hooks: await createExtension(addon, node, env), env, link };
  link.post({ op: 'done', stage: 'create' });
}

Object.assign(globalThis, { [API_GLOBAL]: api });
process.setSourceMapsEnabled(true);
abortListeners.push(crash);
process.on('uncaughtException', crash);
process.on('unhandledRejection', crash);
channel.on('close', () => process.exit());
channel.on('error', () => process.exit(1));

readFrames<ToHost>(channel, (frame, body) => {
  if (frame.op === 'create') create(frame).catch(crash);
  else if (extension) drive(extension, frame, body).catch(crash);
});
