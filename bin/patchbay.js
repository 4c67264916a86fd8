#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const cli = fileURLToPath(new URL('../.vite/build/cli.cjs', import.meta.url));
if (existsSync(cli)) {
  createRequire(import.meta.url)(cli);
} else {
  console.error('patchbay: this checkout is not built yet. Run `npm run build` in it first.');
  process.exitCode = 2;
}
