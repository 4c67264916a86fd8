import { expect, test } from 'vitest';
import { fromMono } from '../../shared/audio/pcm';
import { encodeWav } from '../../shared/audio/wav';
import { SOUND_CHECKS } from '../../shared/trials/check-names';
import { writeFiles } from '../../test/files';
import { planTrial } from './trial-plan';

const scenario = (name: string, step: object = { say: 'Hi' }) => ({
  [`trials/${name}.scenario.json`]: { version: 2, name, steps: [step] },
});

test('groups, checks and scenarios can be named together', () => {
  const root = writeFiles({ ...scenario('a'), ...scenario('b') });
  const [a, b] = [{ file: 'trials/a.scenario.json' }, { file: 'trials/b.scenario.json' }];
  expect(planTrial(root, ['scenarios'])).toMatchObject({ checks: [], scenarios: [a, b], script: undefined });
  expect(planTrial(root, ['scenario:b', 'sound'])).toMatchObject({ checks: SOUND_CHECKS, scenarios: [b] });
  expect(planTrial(root, ['flush'])).toMatchObject({ checks: ['flush'], scenarios: [] });
  expect(() => planTrial(root, ['scenario: c'])).toThrow('Choose from "scenario: a", "scenario: b"');
  expect(() => planTrial(writeFiles({}), ['scenarios'])).toThrow('has no scenario');
});

test.each([
  [{ speak: 'gone.wav' }, 'trials/a.scenario.json, step 1: There is no file'],
  [{ speak: 'mute.wav' }, 'mute.wav is silent.'],
  [{ expect: { heard: '?!' } }, 'no word in it'],
])('the step %j is refused before anything runs', (step, message) => {
  const mute = encodeWav(fromMono(new Float32Array(800), 8000));
  expect(() => planTrial(writeFiles({ ...scenario('a', step), 'trials/mute.wav': mute }))).toThrow(message);
});
