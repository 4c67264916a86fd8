import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: path.resolve(import.meta.dirname, '../..'),
  test: {
    include: ['{test,electron,addons}/**/*.ten.test.ts'],
    globalSetup: 'test/ten/prepare.ts',
    setupFiles: 'test/scratch-home.ts',
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
