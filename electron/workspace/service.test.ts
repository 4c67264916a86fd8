import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { scratchFolder, writeFiles } from '../../test/files';
import { addVoice, greet, main, opened, propertyWith, smallApp } from './fixtures/opened';

const eventually = (check: () => void) => vi.waitFor(check, { timeout: 30_000 });
const outside = propertyWith({ nodes: [{ type: 'extension', name: 'a', addon: 'from_outside' }] });

test('edit, undo, redo, save and undo past the save', async () => {
  const folder = smallApp();
  const { edit, call, status, shown, onDisk } = await opened(folder);
  const original = onDisk();
  await edit(addVoice);
  expect(status()).toMatchObject({ unsaved: ['manifest.json', 'property.json'], undoLabel: 'Add tts' });
  expect([onDisk(), fs.readdirSync(folder)]).toEqual([original, ['manifest.json', 'property.json']]);
  await call('undo');
  expect([shown(), status().unsaved, status().redoLabel]).toEqual([original, [], 'Add tts']);
  await call('redo');
  await call('save');
  expect([onDisk(), status().unsaved]).toEqual([shown(), []]);
  expect(onDisk('manifest.json')).toContain('flite_tts');
  await call('undo');
  await call('save');
  expect(onDisk()).toBe(original);
});

test('typing is one undo step, revert is another, and a stale change is refused', async () => {
  const { edit, call, status, shown, onDisk } = await opened(smallApp());
  const { version } = status();
  await edit(greet('H'), 'typing');
  await edit(greet('Hi'), 'typing');
  await expect(call('apply', { version, label: 'Late', changes: [], author: 'test' })).rejects.toThrow(
    'changed in the meantime',
  );
  await call('revert');
  expect(shown()).toBe(onDisk());
  await call('undo');
  expect(shown()).toContain('"Hi"');
  await call('undo');
  expect([shown(), status().undoLabel]).toEqual([onDisk(), undefined]);
});

test('problems follow each change', async () => {
  const { edit, window, status } = await opened(smallApp());
  await edit({ op: 'set-json', file: 'manifest.json', path: ['version'], value: '7' });
  await eventually(() =>
    expect(window.events.at(-1)).toEqual([
      'workspace.problems',
      {
        version: status().version,
        problems: expect.arrayContaining([expect.objectContaining({ rule: 'manifest-schema' })]),
      },
    ]),
  );
});

test('an extracted file comes and goes with undo', async () => {
  const folder = smallApp();
  const { edit, call, window, onDisk } = await opened(folder);
  await edit({ op: 'extract-subgraph', in: main, nodes: ['a'], name: 's' });
  await call('save');
  expect(onDisk('graphs/s.json')).toContain('你好');
  await call('undo');
  expect(window.app!.snapshot.files['graphs/s.json']).toEqual({ status: 'missing' });
  await call('save');
  expect(fs.readdirSync(path.join(folder, 'graphs'))).toEqual([]);
});

describe('a change on disk', () => {
  test('reloads when nothing is unsaved, and undo does not take it away unannounced', async () => {
    const folder = smallApp();
    const { edit, call, shown, status } = await opened(folder);
    await edit(greet('Saved'));
    await call('save');
    writeFiles({ 'property.json': outside }, folder);
    await eventually(() => expect(shown()).toBe(outside));
    expect(status()).toMatchObject({ unsaved: [], conflicts: [], undoLabel: 'Reload property.json' });
  });

  test('shows an addon that was installed', async () => {
    const folder = smallApp();
    const { workspace } = await opened(folder);
    writeFiles(
      { 'ten_packages/extension/a/manifest.json': { type: 'extension', name: 'a', version: '1.0.0' } },
      folder,
    );
    await eventually(() => expect(workspace.app().addons.has('a')).toBe(true));
  });

  test.each(['mine', 'disk'])('under unsaved edits stops the save until "%s" is chosen', async (keep) => {
    const folder = smallApp();
    const { edit, call, status, shown, onDisk } = await opened(folder);
    await edit(greet('Mine'));
    const mine = shown();
    writeFiles({ 'property.json': outside }, folder);
    await expect(call('save')).rejects.toThrow('property.json changed on disk');
    expect([status().conflicts, onDisk(), shown()]).toEqual([['property.json'], outside, mine]);
    expect(await call('diskTexts')).toEqual({ 'property.json': outside });
    await call('resolveConflict', { file: 'property.json', keep });
    await call('save');
    expect(onDisk()).toBe(keep === 'mine' ? mine : outside);
  });

  test.each([true, false])('that the user has not seen is not overwritten (noticed: %s)', async (noticed) => {
    const folder = smallApp();
    const { edit, call, status, onDisk } = await opened(folder);
    await edit(greet('Mine'));
    writeFiles({ 'property.json': outside }, folder);
    await call('rescan');
    const { diskFingerprints } = status();
    const second = outside.replace('from_outside', 'second');
    writeFiles({ 'property.json': second }, folder);
    if (noticed) await call('rescan');
    await call('resolveConflict', { file: 'property.json', keep: 'mine', seen: outside });
    expect(status().diskFingerprints).not.toEqual(diskFingerprints);
    await expect(call('save')).rejects.toThrow('changed on disk');
    expect(onDisk()).toBe(second);
  });
});

describe('unsaved edits', () => {
  test('are back after a crash, as a conflict if the file changed meanwhile', async () => {
    const folder = smallApp();
    const crashed = await opened(folder);
    await crashed.edit(addVoice);
    await crashed.workspace.dispose!();
    writeFiles({ 'property.json': outside }, folder);
    const { status, shown } = await opened(folder);
    expect(status()).toMatchObject({
      recovered: true,
      unsaved: ['manifest.json', 'property.json'],
      conflicts: ['property.json'],
    });
    expect(shown()).toBe(crashed.shown());
  });

  test('stay with the Patchbay that made them, whatever a second one does with the app', async () => {
    const folder = smallApp();
    const first = await opened(folder);
    await first.edit(greet('First'));
    const second = await opened(folder);
    expect(second.status()).toMatchObject({ recovered: false, unsaved: [] });
    await second.edit(greet('Second'));
    await second.call('close', { discard: true });
    await first.workspace.dispose!();
    expect((await opened(folder)).shown()).toContain('First');
  });

  test('of two that crashed both come back', async () => {
    const folder = smallApp();
    const crashed = [await opened(folder), await opened(folder)];
    for (const [index, { edit }] of crashed.entries()) await edit(greet(`Edit ${index}`));
    for (const { workspace } of crashed) await workspace.dispose!();
    const restored = [await opened(folder), await opened(folder)];
    expect(restored.map(({ shown }) => shown()).sort()).toEqual(crashed.map(({ shown }) => shown()));
  });

  test('that cannot be copied are reported until they can', async () => {
    const home = writeFiles({ 'config/recovery': 'a file in the way' });
    vi.stubEnv('PATCHBAY_HOME', home);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { edit, status } = await opened(smallApp());
    await edit(greet('One'));
    expect(status().crashCopyFailure).toContain('recovery');
    fs.rmSync(path.join(home, 'config/recovery'));
    await edit(greet('Two'));
    expect(status().crashCopyFailure).toBeUndefined();
  });

  test('keep another app from opening until they are discarded, and then stay away', async () => {
    const folder = smallApp();
    const { edit, call, status, workspace } = await opened(folder);
    await edit(addVoice);
    await expect(call('open', { path: smallApp() })).rejects.toThrow('unsaved edits');
    await expect(call('open', { path: scratchFolder(), discard: true })).rejects.toThrow('not a TEN app');
    expect(workspace.hasUnsavedEdits()).toBe(true);
    await call('open', { path: folder, discard: true });
    expect(status()).toMatchObject({ recovered: false, unsaved: [] });
  });
});

test('a folder is trusted once, and is then first among the recent ones', async () => {
  const folder = smallApp();
  const first = await opened(folder);
  expect(() => first.workspace.trustedApp()).toThrow('Trust');
  await first.call('trust');
  expect(first.status().trusted).toBe(true);
  const { workspace, call } = await opened(folder);
  expect(workspace.trustedApp().name).toBe('agent');
  expect((await call('recent'))[0]).toEqual({ path: folder, name: 'agent', exists: true });
});

test('positions are written once a node is moved, and never over those of a newer Patchbay', async () => {
  const folder = smallApp();
  const { call, onDisk } = await opened(folder);
  await call('saveLayout', { key: 'main', positions: {} });
  expect(fs.existsSync(path.join(folder, '.patchbay'))).toBe(false);
  await call('saveLayout', { key: 'main', positions: { a: { x: 1.2, y: 2 } } });
  expect(JSON.parse(onDisk('.patchbay/layout.json'))).toEqual({ version: 1, graphs: { main: { a: { x: 1, y: 2 } } } });
  expect((await call('current')).layouts).toEqual({ main: { a: { x: 1, y: 2 } } });
  writeFiles({ '.patchbay/layout.json': { version: 2 } }, folder);
  await expect(call('saveLayout', { key: 'main', positions: { a: { x: 0, y: 0 } } })).rejects.toThrow('newer Patchbay');
});

test('moves in a row with one key are one undo step, which leaves nothing unsaved', async () => {
  const { call, status } = await opened(smallApp());
  const at = (x: number) => ({ a: { x, y: 0 }, b: { x: 500, y: 0 } });
  for (const x of [0, 10]) {
    const move = { label: 'Move a', from: { a: { x, y: 0 } }, mergeKey: 'nudge' };
    await call('saveLayout', { key: 'main', positions: at(x + 10), move });
  }
  expect(status()).toMatchObject({ undoLabel: 'Move a', unsaved: [] });
  await call('undo');
  expect((await call('current')).layouts).toEqual({ main: at(0) });
  expect(status().undoLabel).toBeUndefined();
  await call('redo');
  expect((await call('current')).layouts).toEqual({ main: at(20) });
});

test('the sample opens as a trusted copy, and a copy that was saved to is kept', async () => {
  const { call, edit, workspace } = await opened();
  await call('openSample', {});
  const first = workspace.trustedApp().snapshot.root;
  expect(first.startsWith(process.env.PATCHBAY_HOME!)).toBe(true);
  await edit({ op: 'rename-graph', graph: 'voice_agent', name: 'mine' });
  await call('save');
  await call('openSample', {});
  expect(workspace.app().graphs[0]!.name).toBe('voice_agent');
  expect((await opened(first)).workspace.app().graphs[0]!.name).toBe('mine');
});

test.each([
  ['cascade', ['agora_rtc', 'stt', 'main_control', 'llm', 'tts']],
  ['realtime', ['agora_rtc', 'v2v']],
])('a new %s app has no errors, and never takes a folder that is in use', async (template, names) => {
  const folder = path.join(scratchFolder(), 'My agent');
  const { call, workspace } = await opened();
  await call('create', { path: folder, template });
  const app = workspace.trustedApp();
  expect([app.name, app.graphs[0]!.flat.nodes.map(({ name }) => name)]).toEqual(['My_agent', names]);
  expect(checkApp(app).filter(({ severity }) => severity === 'error')).toEqual([]);
  await expect(call('create', { path: folder, template })).rejects.toThrow('is not empty');
});

test('the folder picker marks apps', async () => {
  const folder = writeFiles({ 'notes/a.txt': '', '.git/HEAD': '', 'file.txt': '' });
  smallApp({}, path.join(folder, 'agent'));
  const { folders } = await (await opened()).call('listFolder', { path: folder });
  expect(folders.map(({ name, isApp }: any) => [name, isApp])).toEqual([
    ['agent', true],
    ['notes', false],
  ]);
});
