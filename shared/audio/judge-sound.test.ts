import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { speechOf } from '../../test/speech';
import { FAULTS, inFrames, seededRandom } from './fixtures/faults';
import { findNotSpeech, judgeSound, measurePace, measureSoundingMs, NOT_SPEECH_KINDS } from './judge-sound';
import { durationMs, fromMono, toMono } from './pcm';
import { resample } from './resample';
import { encodeWav } from './wav';
import { createSampleAligner } from './whole-samples';

const text = 'The old mill stands by the river, all alone.';
const speech = await speechOf(text);

test.each(Object.entries(FAULTS))('%s is a failure of the right kind', (_, [kind, spoil]) => {
  const frames = spoil(speech);
  const plain = NOT_SPEECH_KINDS.some((other) => other === kind);
  expect(findNotSpeech(frames)?.kind).toBe(plain ? kind : undefined);
  expect(judgeSound(frames, { text })[0]).toMatchObject({ kind, severity: 'failure' });
});

test.each([
  ['flite', { voice: 'rms', speed: 0.5 }, 8000, 1, text],
  ['flite', { voice: 'slt', speed: 2, pitch_hz: 300 }, 48_000, 0.1, text],
  ['espeak', { pitch: 0, speed: 0.6 }, 16_000, 1, text],
  ['espeak', { pitch: 99, speed: 2 }, 24_000, 1, text],
  ['espeak', { voice: 'en-us+whisper' }, 22_050, 1, text],
  ['espeak', { voice: 'cmn' }, 44_100, 1, '火车马上就要到站了。'],
  ['espeak', {}, 16_000, 1, 'Your code is 4 7 1 9 2. Once more, that is 4 7 1 9 2.'],
  ['espeak', {}, 16_000, 1, 'Mind the gap and the doors. Mind the gap and the doors.'],
] as const)('%s with %j at %i Hz is healthy', async (engine, params, rate, gain, said) => {
  const audio = await speechOf(said, engine, params);
  const scaled = toMono(audio).map((sample) => sample * gain);
  expect(judgeSound([resample(fromMono(scaled, audio.sampleRate), rate)], { text: said })).toEqual([]);
});

test('a wrong rate or channel count names the true one', () => {
  const message = (frames) => judgeSound(frames, { text })[0]?.message;
  expect(message([{ ...speech, sampleRate: 24_000 }])).toContain('probably 16000 Hz');
  expect(message(FAULTS['stereo as mono']![1](speech))).toContain('probably has 2');
  expect(message([{ ...speech, sampleRate: 24_000, pcm: encodeWav(speech) }])).toContain('It says 16000 Hz');
});

test("a dropped sentence is named and placed by the voice's own pace", async () => {
  const texts = ['We open at nine in the morning.', 'Please bring the letter that we sent you last week.', 'Goodbye.'];
  const clips = await Promise.all(texts.map((part) => speechOf(part)));
  const parts = clips.map((clip, index) => ({ text: texts[index]!, soundingMs: measureSoundingMs([clip]) }));
  const options = { text: texts.join(' '), parts };
  expect(judgeSound(clips, options)).toEqual([]);
  const [found] = judgeSound([clips[0]!, clips[2]!], options);
  expect(found).toMatchObject({ kind: 'missing-speech', message: expect.stringContaining(texts[1]!) });
  expect(found!.startMs).toBeLessThan(durationMs(clips[0]!));
  expect(found!.endMs).toBeGreaterThan(durationMs(clips[0]!));
});

test('far too little audio fails, unless the speech was interrupted', () => {
  const long = Array(8).fill(text).join(' ');
  expect(judgeSound([speech], { text: long })).toMatchObject([{ kind: 'missing-speech', severity: 'failure' }]);
  expect(judgeSound(FAULTS['no end']![1](speech), { text: long, interrupted: true })).toEqual([]);
});

describe('with frames of 100 ms', () => {
  const arriving = (at) =>
    judgeSound(inFrames(speech, 3200).map((frame, index) => ({ ...frame, arrivedMs: at(index) })));

  test('a wait that the audio so far covers is no stall', () => {
    expect(arriving((index) => (index < 10 ? 5000 : 5900))).toEqual([]);
    expect(arriving((index) => index * 100)).toEqual([]);
  });

  test('a longer wait is a stall at the place where the audio runs out', () => {
    expect(arriving((index) => (index < 5 ? 0 : 1500))).toMatchObject([
      { kind: 'stall', severity: 'failure', startMs: 450, message: expect.stringContaining('for 0.90 s') },
    ]);
    expect(arriving((index) => (index < 5 ? 0 : 750))).toMatchObject([{ kind: 'stall', severity: 'warning' }]);
  });

  test('a voice that is slower than real time stalls', () => {
    expect(arriving((index) => index * 140)).toMatchObject([{ kind: 'stall', severity: 'failure' }]);
  });
});

test('any frames at all get findings with a real place', () => {
  const frame = fc.record({
    sampleRate: fc.constantFrom(0, 1000, 16_000, 48_000, Number.NaN),
    channels: fc.constantFrom(0, 1, 1, 2),
    bytesPerSample: fc.constantFrom(0, 1, 2, 2, 3, 4),
    pcm: fc.uint8Array({ maxLength: 3000, size: 'max' }),
  });
  fc.assert(
    fc.property(fc.array(frame, { maxLength: 2 }), fc.string(), (frames, said) => {
      for (const { startMs, endMs, message } of judgeSound(frames, { text: said })) {
        expect(endMs).toBeGreaterThanOrEqual(startMs);
        expect(message).not.toMatch(/Infinity|undefined/);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('the speaker gets whole samples, and no noise from a slipped byte', () => {
  const played = (frames) => {
    const align = createSampleAligner();
    return frames.map((frame) => align(frame, 'one voice'));
  };
  const odd = played(inFrames(speech, 1001));
  expect(odd.filter(({ pcm }) => pcm.length % 2)).toEqual([]);
  expect(Buffer.concat(odd.map(({ pcm }) => pcm)).equals(speech.pcm)).toBe(true);

  const peak = (frames) => Math.max(...frames.map((frame) => Math.max(...toMono(frame))));
  const slipped = FAULTS['a byte lost from each chunk']![1](speech);
  expect(peak(slipped)).toBeGreaterThan(0.99);
  expect(peak(played(slipped))).toBeLessThan(peak(odd) + 0.01);
});

test('a text that begins with a hiss must not begin with a vowel', async () => {
  const said = 'So many more will hear it.';
  const audio = await speechOf(said, 'espeak');
  expect(judgeSound([audio], { text: said })).toEqual([]);
  for (const ms of [200, 300, 400, 500]) {
    const cut = { ...audio, pcm: audio.pcm.subarray(2 * Math.round((ms * audio.sampleRate) / 1000)) };
    expect(judgeSound([cut], { text: said })).toMatchObject([{ kind: 'cut-start', severity: 'failure' }]);
  }
});

test('a start that is cut in a quiet sound gets a warning', () => {
  const quiet = Float32Array.from({ length: 1600 }, (_, at) => 0.04 * Math.cos(at / 12));
  const swelling = quiet.map((sample, at) => (sample * at) / quiet.length);
  const rest = { ...speech, pcm: speech.pcm.subarray(6400) };
  const judged = (start) => judgeSound([fromMono(start, 16_000), rest], { text });
  expect(judged(quiet)).toMatchObject([{ kind: 'cut-start', severity: 'warning', startMs: 0 }]);
  expect(judged(swelling)).toEqual([]);
});

test.each([
  [50, 16_000],
  [60, 44_100],
  [100, 8000],
  [440, 24_000],
])('a hum of %i Hz is named at a rate of %i Hz', (hz, rate) => {
  const hum = Float32Array.from({ length: 2 * rate }, (_, at) => 0.3 * Math.sin((2 * Math.PI * hz * at) / rate));
  expect(findNotSpeech([fromMono(hum, rate)])?.message).toContain(`tone near ${hz} Hz`);
});

test('a bright voice whose hiss outweighs its vowels is speech', () => {
  const random = seededRandom();
  const hiss = Float32Array.from({ length: 4000 }, (_, at) => (at % 2 ? 1 : -1) * (0.5 + random() / 10));
  expect(findNotSpeech([fromMono(hiss, 16_000), speech])).toBeUndefined();
});

describe('a reply of two sentences that are much alike', () => {
  const [first, second] = ['Do not go to gate four.', 'Go to gate twelve.'];
  const judged = async (...said: string[]) => {
    const phrase = 'So many more will hear my voice on the line.';
    const pace = measurePace([await speechOf(phrase, 'espeak')], phrase);
    const frames = [];
    for (const sentence of said) frames.push(await speechOf(sentence, 'espeak'));
    return judgeSound(frames, { text: `${first} ${second}`, pace });
  };

  test('is healthy when it is whole', async () => {
    expect(await judged(first, second)).toEqual([]);
  });

  test('is too short for the voice’s own pace when one is dropped', async () => {
    expect(await judged(first)).toMatchObject([{ kind: 'missing-speech', severity: 'warning' }]);
  });

  test('repeats itself when one is said twice', async () => {
    expect((await judged(first, first, second)).map(({ kind }) => kind)).toContain('extra-speech');
  });
});
