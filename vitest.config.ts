import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,electron,renderer,addons,examples,build}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/*.ten.test.ts'],
    globalSetup: 'test/build-backend.ts',
    setupFiles: 'test/scratch-home.ts',
    // Part of their time is spent waiting for child processes, so two cores can serve three.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
