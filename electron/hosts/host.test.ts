import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../test/files';
import { deferred } from '../platform/deferred';
import { loadApp } from '../workspace/load';
import type { FromHost } from './protocol';
import { startHost } from './start-host';

test('the cause of a crash arrives although Patchbay was busy, and wrote to the node before it read from it', async () => {
  const addon = 'ten_packages/extension/crasher';
  const appDir = writeFiles({
    'manifest.json': { type: 'app', name: 'test', version: '1.0.0' },
    [`${addon}/manifest.json`]: { type: 'extension', name: 'crasher', version: '1.0.0' },
    [`${addon}/src/index.ts`]: `
      const mark = () => require('node:fs').writeFileSync('crashed', '');
      process.on('exit', mark);
      setTimeout(mark, 200);
      throw new Error('The real cause');`,
  });
  const app = await loadApp(appDir);
  const frames: FromHost[] = [];
  const exited = deferred<string>();
  const listener = { onFrame: (frame: FromHost) => frames.push(frame), onOutput() {}, onExit: exited.resolve };
  const host = await startHost(app, app.addons.get('crasher')!, process.env, listener);
  host.post({ op: 'create', node: 'n', addon: 'crasher', addonDir: path.join(appDir, addon), appDir, graphId: 'g' });

  // These waits block the event loop, so that nothing is read meanwhile.
  const block = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  for (let tries = 0; tries < 600 && !existsSync(path.join(appDir, 'crashed')); tries++) block(100);
  block(100);
  host.post({ op: 'stage', stage: 'configure' });

  expect(await exited.promise).toBe('exited with code 1');
  expect(frames).toMatchObject([{ op: 'crash', message: 'The real cause' }]);
});
