import { expect, test } from 'vitest';
import { durationMs, fromMono, toMono } from './pcm';
import { createResampler, joinAudio, resample } from './resample';
import { decodeWav, encodeWav } from './wav';

const tone = (hz: number, rate: number) =>
  Float32Array.from({ length: rate }, (_, at) => 0.5 * Math.sin((2 * Math.PI * hz * at) / rate));
const worstError = (a: Float32Array, b: Float32Array) =>
  a.subarray(50, -50).reduce((worst, x, at) => Math.max(worst, Math.abs(x - b[at + 50]!)), 0);

test.each([
  [16_000, 22_050],
  [48_000, 16_000],
  [44_100, 24_000],
])('a tone keeps its pitch and length from %i to %i Hz, whole or in chunks', (from, to) => {
  const source = tone(440, from);
  const whole = toMono(resample(fromMono(source, from), to));
  expect(whole).toHaveLength(to);
  expect(worstError(whole, tone(440, to))).toBeLessThan(0.005);

  const convert = createResampler(from, to);
  const pieces: number[] = [];
  for (let at = 0; at < from; at += 333) pieces.push(...convert(source.subarray(at, at + 333), at + 333 >= from));
  expect(pieces).toHaveLength(to);
  expect(worstError(Float32Array.from(pieces), whole)).toBeLessThan(0.001);
});

test('what is too high for the new rate is removed, not folded down', () => {
  const low = toMono(resample(fromMono(tone(12_000, 48_000), 48_000), 16_000));
  expect(worstError(low, new Float32Array(16_000))).toBeLessThan(0.005);
});

test('frames of mixed rates join at the highest, and survive a WAV file', () => {
  const joined = joinAudio([fromMono(tone(200, 16_000), 16_000), fromMono(tone(200, 24_000), 24_000)]);
  expect([joined.sampleRate, durationMs(joined)]).toEqual([24_000, 2000]);
  expect(decodeWav(encodeWav(joined))).toEqual(joined);
});

test('a file that is no PCM WAV is refused by name', () => {
  const wav = encodeWav(fromMono(tone(200, 8000), 8000));
  expect(() => decodeWav(new TextEncoder().encode('ID3'), 'a.mp3')).toThrow('a.mp3 is not a WAV file');
  expect(() => decodeWav(wav.subarray(0, 30), 'a.wav')).toThrow('a.wav is cut short');
  wav[20] = 7;
  expect(() => decodeWav(wav, 'a.wav')).toThrow('a.wav is compressed');
});
