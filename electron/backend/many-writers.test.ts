import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { patchbay, scratchFolder } from '../../test/files';
import { main, opened, propertyWith, smallApp } from '../workspace/fixtures/opened';
import { loadApp } from '../workspace/load';

const marksIn = (text: string): string[] => text.match(/mark_\d+/g) ?? [];
const addCommand = (app: string, name: string, env = {}) =>
  patchbay(['edit', app, '--graph', 'main', 'add', name, 'a'], { env });

test('six commands at once all land, from two apps that share the file and from several homes', async () => {
  const parent = smallApp({ 'shared.json': { nodes: [] } });
  const apps = ['one', 'two'].map((name) =>
    smallApp({ 'property.json': propertyWith({ import_uri: '../shared.json' }) }, path.join(parent, name)),
  );
  const marks = [0, 1, 2, 3, 4, 5].map((index) => `mark_${index}`);
  const results = await Promise.all(
    marks.map((mark, index) => addCommand(apps[index % 2]!, mark, { PATCHBAY_HOME: scratchFolder() })),
  );
  expect(results.filter(({ failed }) => failed).map(({ stderr }) => stderr)).toEqual([]);
  expect(marksIn(fs.readFileSync(path.join(parent, 'shared.json'), 'utf8')).sort()).toEqual(marks);
});

async function serve(app: string) {
  const server = patchbay(['serve', '--base-dir', app, '--port', '0']);
  onTestFinished(() => void server.kill('SIGKILL'));
  const [url] = await once(createInterface(server.stdout!), 'line');
  return { server, route: new URL('/api/designer/v1/graphs/nodes/add', url) };
}

test('among windows, commands, API calls, outside writes and kills, an edit is kept unless it was given up', async () => {
  const app = smallApp();
  const file = path.join(app, 'property.json');
  const numbers = fc.sample(fc.noBias(fc.nat(999)), { seed: 18, numRuns: 1000 });
  const random = (below: number) => numbers.pop()! % below;
  const acknowledged = new Set<string>();
  const givenUp = new Set<string>();
  let count = 0;
  const nextMark = () => `mark_${count++}`;
  const windows = [await opened(app), await opened(app)];
  let api = await serve(app);

  async function byCommand(killAfterMs?: number) {
    const mark = nextMark();
    const command = addCommand(app, mark);
    if (killAfterMs !== undefined) void delay(killAfterMs).then(() => command.kill('SIGKILL'));
    if (!(await command).failed) acknowledged.add(mark);
  }

  async function byApi() {
    const mark = nextMark();
    const body = JSON.stringify({ graph_id: 'main', name: mark, addon: 'a' });
    const response = await fetch(api.route, { method: 'POST', body }).catch(() => undefined);
    if (response?.ok) acknowledged.add(mark);
  }

  async function inWindow(index: number) {
    const mark = nextMark();
    await windows[index]!.edit({ op: 'add-node', in: main, name: mark, addon: 'a' });
    acknowledged.add(mark);
  }

  /** Saves as a user does. A conflict is settled by what Compare shows, and the choice takes a moment. */
  async function save(index: number, keep: string, thinkMs = 0) {
    const { call, status, shown } = windows[index]!;
    const saved = () =>
      call('save').then(
        () => true,
        (error) => void expect(error.message).toMatch(/changed (on disk|while)/),
      );
    if (await saved()) return;
    const seen = (await call('diskTexts'))['property.json'];
    const [mine, theirs] = [marksIn(shown()), marksIn(seen)];
    await delay(thinkMs);
    await call('resolveConflict', { file: 'property.json', keep, seen });
    if (status().conflicts.length > 0) return;
    const [kept, left] = keep === 'mine' ? [mine, theirs] : [theirs, mine];
    for (const mark of left) if (!kept.includes(mark)) givenUp.add(mark);
    await saved();
  }

  for (let round = 0; round < 6; round++) {
    const plans = windows.map(() => [1, 2, 3].map(() => [random(300), random(8), random(100)] as const));
    const apiPauses = [1, 2, 3, 4].map(() => random(300));
    const killsServer = round % 3 === 1;
    await Promise.all([
      byCommand(),
      byCommand(),
      byCommand(random(1000)),
      ...apiPauses.map((pause, index) => delay(pause * index).then(byApi)),
      killsServer && delay(apiPauses[2]! * 2 + 20).then(() => api.server.kill('SIGKILL')),
      ...plans.map(async (plan, index) => {
        for (const [pause, choice, thinkMs] of plan) {
          await delay(pause);
          await inWindow(index);
          if (choice === 0) {
            await windows[index]!.workspace.dispose!();
            windows[index] = await opened(app);
          } else if (choice < 7) await save(index, choice % 2 ? 'mine' : 'disk', thinkMs);
        }
      }),
    ]);
    if (killsServer) api = await api.server.then(() => serve(app));
    // An editor takes no lock and could itself overwrite a save, so it writes while only unsaved edits are under way.
    const mark = nextMark();
    const node = JSON.stringify({ type: 'extension', name: mark, addon: 'a' });
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('"nodes": [', `"nodes": [${node},`));
    acknowledged.add(mark);
  }

  for (const index of [0, 1]) await save(index, 'disk');
  expect((await addCommand(app, nextMark())).failed).toBe(false);
  const names = (await loadApp(app)).graphs[0]!.flat.nodes.map(({ name }) => name);
  const owed = [...acknowledged].filter((mark) => !givenUp.has(mark));
  expect(owed.filter((mark) => !names.includes(mark))).toEqual([]);
  expect(owed.length).toBeGreaterThan(10);
  expect(fs.readdirSync(app)).toEqual(['manifest.json', 'property.json']);
});
