import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,electron,renderer,addons,examples,build}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/*.ten.test.ts'],
    globalSetup: 'test/build-backend.ts',
    setupFiles: 'test/scratch-home.ts',
    // Most of their time is spent waiting for child processes.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
