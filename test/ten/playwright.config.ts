import { defineConfig } from '@playwright/test';
import config from '../../playwright.config';

export default defineConfig({
  ...config,
  testDir: '.',
  testMatch: '*.ten.spec.ts',
  outputDir: '../../test-results',
  globalSetup: './prepare.ts',
  projects: [{ name: 'chromium' }],
});
