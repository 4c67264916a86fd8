import { rmSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CASES, ENDINGS } from './behaviour/cases';
import { type Case, writeCase } from './behaviour/write-case';
import { installRuntime, runtime, runtimeVariables } from './runtime';

function startOnTen(each: Case) {
  const written = writeCase(each);
  installRuntime(written.app);
  if (!Object.values(each.nodes).some(({ language }) => language === 'node')) {
    rmSync(path.join(written.app, 'ten_packages/addon_loader/nodejs_addon_loader'), { recursive: true, force: true });
  }
  const app = execa('bin/main', { cwd: written.app, env: runtimeVariables(), reject: false, all: true });
  const end = () => {
    app.kill('SIGKILL');
    return app;
  };
  onTestFinished(async () => void (await end()));
  return { ...written, end, hasEnded: () => app.exitCode !== null || app.signalCode !== null };
}

describe.skipIf(!runtime)("the table of behaviour is true of TEN's runtime", () => {
  test.each(Object.entries(CASES))('%s', async (_name, each) => {
    const { seenByAll, expected, hasEnded, end } = startOnTen(each);
    await expect.poll(() => hasEnded() || seenByAll().length === expected.length).toBe(true);
    expect(seenByAll(), (await end()).all?.slice(-3000)).toEqual(expected);
  });

  test.each(Object.entries(ENDINGS))('%s ends the app', async (name, probe) => {
    // A step before the fatal one shows that the app did not end for some other reason.
    const { seen, hasEnded } = startOnTen({ nodes: { [name]: { ...probe, configure: '1 → 1' } } });
    await expect.poll(() => hasEnded() || seen(name).length > 1).toBe(true);
    expect(seen(name)).toEqual(['1 → 1']);
  });
});
