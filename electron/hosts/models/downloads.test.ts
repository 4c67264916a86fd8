import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { downloadFor, fetchDownload } from './downloads';
import { modelsFolder } from './model-list';

const WEIGHTS = Buffer.alloc(1e6, 7);
const CHECKSUM = createHash('sha256').update(WEIGHTS).digest('hex');

function addonWith(file: object = { path: 'onnx/weights.onnx', checksum: CHECKSUM }) {
  const model = (name: string) => ({ name, repository: 'a/b', revision: 'c', megabytes: 1, files: [file] });
  const list = { version: 1, setting: 'model', packageMegabytes: 0, models: [model('large'), model('small')] };
  return writeFiles({ 'models.json': list });
}

async function serveHub(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  vi.stubEnv('HF_ENDPOINT', `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}

const fetchSmall = (addon: string, progress = {}, folder?: string) =>
  fetchDownload(addon, { model: 'small', folder }, {}, { onLine() {}, ...progress });
const lacking = (addon: string, params = {}) => downloadFor(addon, { params }, {})?.models.map(({ name }) => name);
const left = () => (existsSync(modelsFolder()) ? readdirSync(modelsFolder()) : []);

beforeEach(() => void vi.stubEnv('PATCHBAY_HOME', scratchFolder()));

test('a model is fetched once, also by two at a time, and serves unless the settings name another', async () => {
  const asked: unknown[] = [];
  await serveHub((request, response) => asked.push(request.url) && response.end(WEIGHTS));
  const addon = addonWith();
  expect([lacking(addon), lacking(addon, { model_dir: 'mine' }), asked]).toEqual([['large', 'small'], undefined, []]);
  const onFraction = vi.fn();
  await Promise.all([fetchSmall(addon, { onFraction }), fetchSmall(addon, { onFraction })]);
  expect(asked).toEqual(['/a/b/resolve/c/onnx/weights.onnx']);
  expect(onFraction).toHaveBeenLastCalledWith(1);
  expect(readFileSync(path.join(modelsFolder(), 'small/weights.onnx')).equals(WEIGHTS)).toBe(true);
  expect([lacking(addon), lacking(addon, { model: 'large' })]).toEqual([undefined, ['large']]);
});

test.each<[string, RequestListener, RegExp]>([
  ['is refused', (_, response) => response.writeHead(404).end(), /weights.onnx answered with status 404/],
  ['is a login page', (_, response) => response.end('<html>'), /weights.onnx is damaged/],
  [
    'breaks off',
    (_, response) => response.writeHead(200, { 'content-length': 1e6 }).write('half', () => response.destroy()),
    /weights.onnx (could not be copied to its end|cannot be reached)/,
  ],
])('a download that %s leaves nothing', async (_, listener, message) => {
  await serveHub(listener);
  await expect(fetchSmall(addonWith())).rejects.toThrow(message);
  expect(left()).toEqual([]);
});

test('only the command line names its flags when a download fails', async () => {
  await serveHub((_, response) => response.writeHead(404).end());
  const addon = addonWith();
  await expect(fetchSmall(addon)).rejects.toThrow(/choose another model, or take the model from a folder\.$/);
  expect((await patchbay(['fetch', addon])).stderr).toContain('--from names a folder, and --model one of large, small');
});

test('a cancel ends a download that has stalled, and leaves nothing', async () => {
  await serveHub((_, response) => response.write(WEIGHTS.subarray(0, 20_000)));
  const cancel = new AbortController();
  const onFraction = () => setImmediate(() => cancel.abort());
  await expect(fetchSmall(addonWith(), { signal: cancel.signal, onFraction })).rejects.toThrow(/^Cancelled/);
  expect(left()).toEqual([]);
});

test('a file that the list has no checksum for is held to the one in the redirect', async () => {
  let stored = WEIGHTS.subarray(1);
  await serveHub(({ url }, response) =>
    url === '/store'
      ? response.end(stored)
      : response.writeHead(302, { location: '/store', 'x-linked-etag': `"${CHECKSUM}"` }).end(),
  );
  const addon = addonWith({ path: 'weights.onnx' });
  await expect(fetchSmall(addon)).rejects.toThrow('is damaged');
  stored = WEIGHTS;
  await fetchSmall(addon);
  expect(left()).toEqual(['small']);
});

test('a folder must hold the very model', async () => {
  const addon = addonWith();
  await expect(fetchSmall(addon, {}, scratchFolder())).rejects.toThrow('lacks weights.onnx');
  await expect(fetchSmall(addon, {}, writeFiles({ 'weights.onnx': 'a pointer' }))).rejects.toThrow('is damaged');
  expect(left()).toEqual([]);
  await fetchSmall(addon, {}, writeFiles({ 'onnx/weights.onnx': WEIGHTS }));
  expect(left()).toEqual(['small']);
});

test('a fault in the list is named with its place', () => {
  expect(() => lacking(addonWith({ path: '../up' }))).toThrow(/models\.json: models\[\d\]\.files\[0\]\.path: /);
});
