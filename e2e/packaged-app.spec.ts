import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, globSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { copySample, removeScratchFolders, repo, scratchFolder } from '../test/files';
import { command } from './support/canvas';
import { doMainJob } from './support/main-job';
import { expect, test } from './support/patchbay';
import { chooseReplacement, stopRun } from './support/run';

const EXECUTABLES = [
  'linux*-unpacked/patchbay',
  'win*-unpacked/Patchbay.exe',
  'mac*/Patchbay.app/Contents/MacOS/Patchbay',
];
const [FUSE_OFF, FUSE_ON] = ['0', '1'].map((state) => state.charCodeAt(0));

function packagedExecutable(folder = path.join(repo, 'out')) {
  const [found] = globSync(EXECUTABLES, { cwd: folder });
  if (!found) throw new Error('There is no packaged app. Run `npm run package` first.');
  return path.join(folder, found);
}

/**
 * The packaged app's fuses shut out the inspector that Playwright's Electron driver needs, so this connects through
 * Chromium.
 */
async function launchPackaged(app: string) {
  // The app is copied away, since inside the checkout it would find whatever it lacks in node_modules.
  const away = scratchFolder();
  cpSync(path.join(repo, 'out'), away, { recursive: true, verbatimSymlinks: true });
  const flags = ['--remote-debugging-port=0', '--no-sandbox', '--disable-gpu', '--lang=en-US'];
  const env = { ...process.env, PATCHBAY_HOME: scratchFolder(), LANGUAGE: 'en_US' };
  const child = spawn(packagedExecutable(away), [...flags, app], {
    env,
    cwd: scratchFolder(),
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  const endpoint = await new Promise<string>((resolve, reject) => {
    createInterface(child.stderr).on(
      'line',
      (line) => /^DevTools listening on/.test(line) && resolve(line.split(' ').at(-1)!),
    );
    void exited.then(([code]) => reject(new Error(`The packaged app exited with code ${code}.`)));
  });
  const browser = await chromium.connectOverCDP(endpoint, { noDefaults: true });
  const [context] = browser.contexts();
  return { page: context.pages()[0] ?? (await context.waitForEvent('page')), child, exited };
}

test('the packaged app has its fuses set @packaged', async () => {
  expect(await getCurrentFuseWire(packagedExecutable())).toMatchObject({
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FUSE_OFF,
    [FuseV1Options.EnableNodeCliInspectArguments]: FUSE_OFF,
    [FuseV1Options.OnlyLoadAppFromAsar]: FUSE_ON,
  });
});

test('the packaged app does the main job, and runs a Python voice @packaged', async () => {
  const app = copySample();
  const { page, child, exited } = await launchPackaged(app);
  try {
    await doMainJob(page, app);

    await command(page, 'New TTS extension');
    await page.getByRole('dialog').getByLabel('Name').fill('snake_tts');
    await page.getByRole('dialog').getByLabel('Language').selectOption('python');
    await page.getByRole('button', { name: 'Create' }).click();
    await page.getByRole('tab', { name: 'Conversation' }).click();
    const dialog = await chooseReplacement(page, 'tts', 'snake_tts');
    await dialog.getByRole('combobox', { name: 'Cut over' }).selectOption('now');
    await dialog.getByRole('button', { name: 'Swap' }).click();
    // The new voice only hums, and the swap can tell that only from the audio that Python has made.
    await expect(page.locator('body')).toContainText(/snake_tts.*not speech.*placeholder hum/);
    await stopRun(page);
  } finally {
    child.kill();
    await exited;
    removeScratchFolders();
  }
});
