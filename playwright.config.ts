import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './e2e/support/browser';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  workers: Number(process.env.PATCHBAY_WORKERS ?? 2),
  reporter: 'list',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    locale: 'en-US',
    actionTimeout: 30_000,
    launchOptions: chromiumOptions(),
  },
  projects: [
    // `@desktop` runs a test in Electron as well, and `@desktop-only` or `@packaged` nowhere else.
    // Its windows share one display, and so one focus and one clipboard. It comes first, so that it never runs alone.
    { name: 'electron', grep: /@desktop|@packaged/, workers: 1 },
    { name: 'chromium', grepInvert: /@desktop-only|@packaged/ },
  ],
});
