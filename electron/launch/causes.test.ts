import { describe, expect, test } from 'vitest';
import { launching } from './fixtures/launched';
import { freePort, tenAppFolder } from './fixtures/ten-app-folder';

describe.skipIf(process.platform === 'win32')("why a launch on TEN's runtime failed", () => {
  test.each([
    ['refuse-file', /^TEN refused the app’s property\.json.*"misbehave" is not allowed @ \/ten\/.*nodes\/0\.$/, []],
    [
      'bad-import',
      /^The addon first_tts could not be imported: ModuleNotFoundError: No module named 'left_out'/,
      ['tts'],
    ],
    ['bad-setting', /^TEN refused a setting of tts.*\.speed: unsupported conversion/, ['tts']],
    ['throw', /tts, which could not start: TypeError: work is not a function\.$/, ['tts']],
  ])('%s gives its cause, and blames no other node', async (misbehave, reason, blamed) => {
    const run = await launching(tenAppFolder({ port: await freePort(), tts: { misbehave } }));
    await expect(run.started).rejects.toThrow(reason);
    const failed = run.of('node').filter(({ state }) => state === 'failed');
    expect([...new Set(failed.map(({ name }) => name))]).toEqual(blamed);
  });

  test('a traceback in a JSON log is one error of its node', async () => {
    const emitter = { type: 'console', config: { stream: 'stdout' } };
    const log = { handlers: [{ matchers: [{ level: 'info' }], formatter: { type: 'json' }, emitter }] };
    const run = await launching(tenAppFolder({ log, tts: { misbehave: 'bad-key' } }));
    await (await run.started).stop();
    expect(run.of('log').filter(({ level }) => level === 'error')).toMatchObject([
      { node: 'tts', text: expect.stringMatching(/^request failed:\nTraceback.*File "\/app.*401 Unauthorized$/s) },
    ]);
  });
});
