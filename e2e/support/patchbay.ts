import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import AxeBuilder from '@axe-core/playwright';
import { _electron, test as base, type ElectronApplication, expect, type Page } from '@playwright/test';
import { removeScratchFolders, repo, scratchFolder } from '../../test/files';
import { FAKE_MICROPHONE } from './browser';

export { expect };

interface OpenOptions {
  env?: Record<string, string>;
}

export interface Patchbay {
  /** Starts Patchbay on an app folder, or on none, and ends the one before it. Settings carry over within a test. */
  open(app?: string, options?: OpenOptions): Promise<Page>;
  /** Ends Patchbay without asking anything. `SIGKILL` stands for a crash. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** The folder in which Patchbay keeps its settings. */
  home: string;
  /** The server's address is set only in a browser. */
  url?: string;
  /** The Electron application is set only on the desktop. */
  electron?: ElectronApplication;
}

async function startServer(app: string | undefined, env: NodeJS.ProcessEnv) {
  const args = [path.join(repo, 'bin/patchbay.js'), 'serve', '--port', '0', ...(app ? ['--base-dir', app] : [])];
  const server = spawn(process.execPath, args, { env, cwd: scratchFolder(), stdio: ['ignore', 'pipe', 'pipe'] });
  let log = '';
  server.stderr.on('data', (text) => {
    log += text;
    if (process.env.PATCHBAY_VERBOSE) process.stderr.write(text);
  });
  const exited = once(server, 'exit');
  const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
  if (typeof url !== 'string') throw new Error(`patchbay serve ended early:\n${log}`);
  return { url, server, exited };
}

/** Runs in a browser or in Electron, by project. An uncaught error in the page fails the test. */
export const test = base.extend<{ patchbay: Patchbay; inBrowser: boolean }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  inBrowser: ({}, use, info) => use(info.project.name !== 'electron'),
  patchbay: async ({ context, inBrowser }, use) => {
    const pageErrors: string[] = [];
    let end: ((signal: NodeJS.Signals) => Promise<unknown>) | undefined;
    const watch = (page: Page) => page.on('pageerror', (error) => pageErrors.push(error.stack ?? error.message));

    const patchbay: Patchbay = {
      home: scratchFolder(),
      async open(app, { env: extra } = {}) {
        await patchbay.stop();
        const env = { ...process.env, PATCHBAY_HOME: patchbay.home, ...extra } as Record<string, string>;
        if (inBrowser) {
          const { url, server, exited } = await startServer(app, env);
          const page = watch(await context.newPage());
          end = async (signal) => {
            // A page that outlived its server would see its calls fail, which only a crash should cause.
            if (signal !== 'SIGKILL') await page.close();
            server.kill(signal);
            await Promise.all([exited, page.close()]);
          };
          patchbay.url = url;
          await page.goto(url);
          return page;
        }
        const electron = await _electron.launch({
          args: [
            '-r',
            path.join(import.meta.dirname, 'old-electron.cjs'),
            repo,
            ...FAKE_MICROPHONE,
            '--disable-gpu',
            ...(app ? [app] : []),
          ],
          env: { ...env, LANGUAGE: 'en_US' },
        });
        const child = electron.process();
        const exited = once(child, 'exit');
        end = async (signal) => {
          if (signal === 'SIGKILL') child.kill(signal);
          else {
            await electron
              .evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().map((window) => window.destroy()))
              .catch(() => undefined);
            await electron.close().catch(() => undefined);
          }
          await exited;
        };
        patchbay.electron = electron;
        return watch(await electron.firstWindow());
      },
      async stop(signal = 'SIGTERM') {
        const ending = end;
        end = undefined;
        await ending?.(signal);
      },
    };

    await use(patchbay);
    await patchbay.stop();
    removeScratchFolders();
    expect(pageErrors, 'uncaught errors in the page').toEqual([]);
  },
});

/** With `PATCHBAY_SHOTS=folder`, saves the page there in both themes and at both sizes, for a person to look at. */
export async function shot(page: Page, name: string) {
  const folder = process.env.PATCHBAY_SHOTS;
  if (!folder) return;
  const before = page.viewportSize();
  for (const [width, height] of [
    [1280, 720],
    [1920, 1080],
  ]) {
    await page.setViewportSize({ width, height });
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: path.join(folder, `${name}-${colorScheme}-${width}.png`), animations: 'disabled' });
    }
  }
  await page.emulateMedia({ colorScheme: 'light' });
  if (before) await page.setViewportSize(before);
}

/** Fails on any serious or critical axe violation in either theme. */
export async function expectAccessible(page: Page) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    // Colours are measured, so none may be halfway through a transition.
    await page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      for (const animation of document.getAnimations()) {
        if (animation.effect?.getComputedTiming().endTime !== Number.POSITIVE_INFINITY) animation.finish();
      }
    });
    const axe = new AxeBuilder({ page }).setLegacyMode();
    // The themes differ only in their colours.
    const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary}`));
    expect(serious, `axe in the ${colorScheme} theme`).toEqual([]);
  }
}
