// Installs the locked dependencies unless they are there already. Plain JavaScript, since it runs before any of them.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, statSync } from 'node:fs';

/** npm writes this last. */
const installed = 'node_modules/.package-lock.json';

// A linked folder is kept up to date by whoever linked it.
const linked = existsSync('node_modules') && lstatSync('node_modules').isSymbolicLink();

if (!linked && (!existsSync(installed) || statSync(installed).mtimeMs < statSync('package-lock.json').mtimeMs)) {
  console.error('Installing dependencies…');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    shell: true,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, PATCHBAY_SKIP_BUILD: '1' },
  });
  process.exitCode = status ?? 1;
}
