// `npm test`: every check, in order of cost. It fetches a browser if the machine has none.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { execa } from 'execa';
import { systemChromium } from '../e2e/support/browser.ts';
import { findElectron } from '../electron/cli/electron-binary.ts';

async function succeeds(command: string): Promise<boolean> {
  console.log(`\n$ ${command}`);
  return !(await execa(command, { shell: true, stdio: 'inherit', reject: false })).failed;
}

async function step(command: string): Promise<void> {
  if (!(await succeeds(command))) process.exit(1);
}

async function installBrowser(): Promise<void> {
  if (systemChromium() || existsSync(chromium.executablePath())) return;
  if (await succeeds('playwright install chromium')) return;
  // Where Playwright's download is out of reach, Debian's package may not be.
  if (process.getuid?.() === 0 && (await succeeds('apt-get update && apt-get install -y chromium'))) return;
  console.error('No browser could be installed. Put Chromium on the PATH, or name it in PATCHBAY_CHROMIUM.');
  process.exit(1);
}

async function testInWindows(): Promise<void> {
  const headless = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  const virtual = headless && !(await execa('xvfb-run', ['--help'], { reject: false })).failed;
  const electron = await findElectron({ needsDisplay: !virtual });
  if ('lack' in electron) {
    console.error(`${electron.lack}, so the desktop tests cannot run.`);
    if (process.env.CI) process.exit(1);
    return step('playwright test --project=chromium');
  }
  await step('jiti build/package.ts');
  await step(`${virtual ? 'xvfb-run -a -s "-screen 0 1920x1200x24" ' : ''}playwright test`);
}

// The tests start the same bundles many hundreds of times, and Node.js then need not compile them again.
process.env.NODE_COMPILE_CACHE ??= path.resolve('.cache/compiled');
await step('npm run -s lint');
await step('npm run -s types');
await step('npm run -s build');
process.env.PATCHBAY_SKIP_BUILD = '1';
await step('jiti build/python-tools.ts test');
await step('vitest run');
await installBrowser();
await testInWindows();
