import { describe, expect, test } from 'vitest';
import { FAULTS, inFrames } from '../../../shared/audio/fixtures/faults';
import { SOUND_CHECKS } from '../../../shared/trials/check-names';
import { SOUND_SENTENCES } from '../../../shared/trials/sound-texts';
import { loadApp } from '../../workspace/load';
import { measureVoice } from '../compare';
import { recordedApp, recordedSettings, type Spoil } from '../fixtures/recorded-app';
import { runConformance } from './run-conformance';

const context = { app: await loadApp(recordedApp()), variables: process.env, signal: new AbortController().signal };
const voice = (spoil: Spoil, params = {}) => ({
  addon: 'recorded_tts',
  property: { params: { ...recordedSettings(spoil).params, ...params } },
});
const fault = (name: string) => FAULTS[name]![1];
const dropsLastPiece: Spoil = (speech, text) => (text === ` ${SOUND_SENTENCES[2]}` ? [] : [speech]);
const stalls: Spoil = (speech, text) =>
  inFrames(speech, 16_000).map((frame, index) => ({
    ...frame,
    waitMs: index === 1 && text === SOUND_SENTENCES[0] ? 3000 : 0,
  }));

describe.concurrent('the sound checks', () => {
  test.for([
    ['noise', voice(fault('rumble')), 'fail skip skip skip', /is noise/],
    ['split samples', voice(fault('frames of odd length')), 'fail skip skip skip', /middle of a 2-byte sample/],
    ['a wrong rate', voice(fault('1.5 times too fast')), 'pass fail skip pass', /probably 16000 Hz/],
    [
      'a rate that is only a label',
      voice((speech) => [speech], { sample_rate: 16_000 }),
      'pass fail pass pass',
      /another sample rate/,
    ],
    ['a dropped piece', voice(dropsLastPiece), 'pass pass fail pass', /missing, probably "Early on Sunday/],
    ['a stall', voice(stalls), 'pass pass pass fail', /run dry at 0.50 s/],
  ] as const)('report %s once, with its audio', async ([, candidate, verdicts, detail], { expect }) => {
    const results = await runConformance(context, candidate, { checks: SOUND_CHECKS, mostRuns: 1 });
    expect(results.map(({ result }) => result).join(' ')).toBe(verdicts);
    const failure = results.find(({ result }) => result === 'fail');
    expect(failure?.detail).toMatch(detail);
    expect(failure?.sound?.audio.pcm.length).toBeGreaterThan(10_000);
  });
});

test('a check that is run alone fails on audio that it cannot judge', async () => {
  const results = await runConformance(context, voice(fault('zeros')), { checks: ['sound_no_stall'], mostRuns: 1 });
  expect(results).toMatchObject([{ result: 'fail', detail: expect.stringContaining('silence') }]);
});

test('a comparison flags the line that sounds wrong', async () => {
  const spoil: Spoil = (speech, text) => (text === SOUND_SENTENCES[1] ? fault('no end')(speech) : [speech]);
  const script = { name: 'test', lines: SOUND_SENTENCES.slice(0, 2) };
  const { findings } = await measureVoice(context, voice(spoil), 'cut', { script, rounds: 1 });
  expect(findings).toMatchObject([[], [{ kind: 'cut-end', severity: 'failure' }]]);
});
