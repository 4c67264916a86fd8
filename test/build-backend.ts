import { execFileSync } from 'node:child_process';

/** Tests start the real command line and the real Node.js host, so those are built first. */
export default function setup() {
  if (!process.env.PATCHBAY_SKIP_BUILD) {
    execFileSync(process.execPath, ['build/build.ts', '--backend'], { stdio: 'inherit' });
  }
}
