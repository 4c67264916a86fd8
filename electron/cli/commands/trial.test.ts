import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'vitest';
import { CHECK_NAMES } from '../../../shared/trials/check-names';
import { copySample, patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { faultyApp, KEY } from '../../trials/fixtures/faulty-app';

describe.concurrent('patchbay trial', () => {
  test('finds a leaked key, plays the scenarios, and writes three reports that hold no key', async ({ expect }) => {
    const app = faultyApp('logs-key');
    rmSync(path.join(app, 'trials'), { recursive: true });
    const steps = [{ say: 'Hello' }, { expect: { voice: 'faulty_tts' } }];
    writeFiles(
      { 'trials/hello.scenario.json': { version: 1, name: 'Hello', steps }, 'trials/script.txt': 'My own line\r\n' },
      app,
    );
    const reports = ['md', 'html', 'xml'].map((format) => path.join(scratchFolder(), 'new', `trial.${format}`));

    const { exitCode, stdout, stderr } = await patchbay([
      'trial',
      app,
      '--addon',
      'faulty_tts',
      '--json',
      ...reports.flatMap((file) => ['--report', file]),
    ]);
    const check = (name: string) => ({
      name,
      result: name === 'key_not_logged' ? 'fail' : 'pass',
      detail: expect.any(String),
    });
    expect(JSON.parse(stdout)).toEqual({
      addons: [{ addon: 'faulty_tts', checks: [...CHECK_NAMES, 'scenario: Hello'].map(check) }],
    });
    expect(exitCode).toBe(1);
    expect(stderr).toContain('faulty_tts: flush');

    const texts = reports.map((file) => readFileSync(file, 'utf8'));
    expect(texts[0]).toContain('| Length | 0.30 s |');
    expect(texts[1]).toContain('My own line');
    expect(texts[2]).toContain('tests="23" failures="1"');
    for (const secret of [KEY, Buffer.from(`user:${KEY}`).toString('base64')])
      expect(texts.join() + stdout + stderr).not.toContain(secret);
  });

  test('an addon that cannot be tried fails the run', async ({ expect }) => {
    const { exitCode, stdout, stderr } = await patchbay(['trial', copySample(), '--addon', 'scripted_llm']);
    expect(exitCode).toBe(1);
    expect(stdout).toContain('scripted_llm: 0 passed, 0 failed, 21 skipped');
    expect(stderr).toContain('scripted_llm could not be tried');
  });

  test.for([
    [[], {}, "required option '--addon"],
    [['--addon', 'flite'], {}, 'The nearest TTS addon is flite_tts'],
    [['--addon', 'flite_tts', '--report', 'out.pdf'], {}, 'must end in .md, .html or .xml'],
    [['--addon', 'flite_tts'], { 'trials/a.scenario.json': { version: 2 } }, 'trials/a.scenario.json:2:14: version'],
  ] as const)('refuses %j before anything runs', async ([args, files, message], { expect }) => {
    const result = await patchbay(['trial', writeFiles(files, copySample()), ...args]);
    expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});
