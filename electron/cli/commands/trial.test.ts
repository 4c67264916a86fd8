import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'vitest';
import { FAULTS } from '../../../shared/audio/fixtures/faults';
import { PROTOCOL_CHECKS, SOUND_CHECKS } from '../../../shared/trials/check-names';
import { copySample, patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { faultyApp, KEY } from '../../trials/fixtures/faulty-app';
import { recordedApp } from '../../trials/fixtures/recorded-app';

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
    // Its words are slices of one recording, so the sound checks have their own tests.
    const { addons } = JSON.parse(stdout);
    const sound = SOUND_CHECKS.map((name) => ({ name }));
    const scenario = { name: 'scenario: Hello', result: 'fail', detail: expect.stringContaining('start is cut off') };
    expect(addons).toMatchObject([
      { addon: 'faulty_tts', checks: [...PROTOCOL_CHECKS.map(check), ...sound, scenario], notRun: [] },
    ]);
    expect(exitCode).toBe(1);
    expect(stderr).toContain('faulty_tts: flush');

    const texts = reports.map((file) => readFileSync(file, 'utf8'));
    expect(texts[0]).toContain('| Length | 0.30 s |');
    expect(texts[1]).toContain('My own line');
    expect(texts[2]).toContain('tests="28"');
    for (const secret of [KEY, Buffer.from(`user:${KEY}`).toString('base64')])
      expect(texts.join() + stdout + stderr).not.toContain(secret);
  });

  test('--check runs one group, and --baseline says what changed', async ({ expect }) => {
    const addons = [{ addon: 'recorded_tts', checks: [{ name: 'sound_is_speech', result: 'pass', detail: '' }] }];
    const app = writeFiles({ 'before.json': { addons } }, recordedApp(FAULTS['a sine']![1]));
    const options = ['--check', 'sound', '--baseline', path.join(app, 'before.json'), '--json'];
    const { exitCode, stdout } = await patchbay(['trial', app, '--addon', 'recorded_tts', ...options]);
    expect(exitCode).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      verdict: { result: 'fail', summary: expect.stringContaining('is a tone') },
      addons: [
        {
          versions: { recorded_tts: '1.0.0' },
          checks: SOUND_CHECKS.map((name) => ({ name })),
          notRun: PROTOCOL_CHECKS,
        },
      ],
      changes: [{ addon: 'recorded_tts', name: 'sound_is_speech', before: 'pass', now: 'fail' }],
    });
  });

  test('--check plays one scenario alone, and --baseline sees its change', async ({ expect }) => {
    const name = 'scenario: Greeting';
    const files = {
      'trials/greeting.scenario.json': { version: 1, name: 'Greeting', steps: [{ expect: { voice: 'espeak_tts' } }] },
      'before.json': { addons: [{ addon: 'espeak_tts', checks: [{ name, result: 'fail' }] }] },
    };
    const app = writeFiles(files, copySample());
    const options = ['--check', name, '--baseline', path.join(app, 'before.json'), '--json'];
    const { exitCode, stdout } = await patchbay(['trial', app, '--addon', 'espeak_tts', ...options]);
    expect(JSON.parse(stdout)).toMatchObject({
      addons: [{ checks: [{ name, result: 'pass' }] }],
      changes: [{ name, before: 'fail', now: 'pass' }],
    });
    expect(exitCode).toBe(0);
    expect(await patchbay(['trial', app, '--addon', 'scripted_llm', '--check', name])).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('not a text-to-speech addon'),
    });
  });

  test.for([
    ['JSON', 1, /not speech. The audio holds text.*unauthorized/],
    ['twice too fast', 0, /Swapped tts.*\nWarning: .*too fast/],
  ] as const)('a live swap to a voice that gives %s exits with %i', async ([fault, code, said], { expect }) => {
    const app = recordedApp(FAULTS[fault]![1]);
    const { exitCode, stderr } = await patchbay(['run', app, '--swap', 'tts=recorded_tts']);
    expect({ exitCode, stderr }).toMatchObject({ exitCode: code, stderr: expect.stringMatching(said) });
  });

  test('an addon that cannot be tried fails the run', async ({ expect }) => {
    const { exitCode, stdout, stderr } = await patchbay(['trial', copySample(), '--addon', 'scripted_llm']);
    expect(exitCode).toBe(1);
    expect(stdout).toContain('scripted_llm: 0 passed, 0 failed, 26 skipped');
    expect(stderr).toContain('scripted_llm could not be tried');
  });

  test.for([
    [[], {}, "required option '--addon"],
    [['--addon', 'flite'], {}, 'The nearest TTS addon is flite_tts'],
    [['--addon', 'flite_tts', '--check', 'sond'], {}, 'no check named sond'],
    [['--addon', 'flite_tts', '--baseline', 'package.json'], {}, 'is not the output of'],
    [['--addon', 'flite_tts', '--report', 'out.pdf'], {}, 'must end in .md, .html or .xml'],
    [['--addon', 'flite_tts'], { 'trials/a.scenario.json': { version: 3 } }, 'trials/a.scenario.json:2:14: version'],
  ] as const)('refuses %j before anything runs', async ([args, files, message], { expect }) => {
    const result = await patchbay(['trial', writeFiles(files, copySample()), ...args]);
    expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});
