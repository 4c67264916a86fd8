import { expect, test } from 'vitest';
import { Utterances } from './src/utterances';

/** Gives the start and length of each utterance in stretches of [milliseconds, amplitude], over a hum. */
function cut(stretches: [number, number][], hum = 0) {
  const samples = stretches.flatMap(([ms, amplitude]) =>
    Array.from({ length: ms * 16 }, (_, index) => amplitude * Math.sin(index / 5) + hum * Math.sin(index / 17)),
  );
  return new Utterances(16_000, 700).push(Int16Array.from(samples)).map((each) => [each.startMs, each.durationMs]);
}

test('an utterance goes on through a pause, ends in silence, and keeps a margin', () => {
  expect(
    cut([
      [1000, 0],
      [500, 5000],
      [400, 0],
      [500, 5000],
      [800, 0],
      [200, 5000],
      [700, 0],
    ]),
  ).toEqual([
    [700, 2000],
    [3100, 600],
  ]);
});

test('a click is no utterance', () => {
  expect(
    cut([
      [500, 0],
      [40, 20_000],
      [1000, 0],
    ]),
  ).toEqual([]);
});

test('speech ends in a noisy room too', () => {
  expect(
    cut(
      [
        [5000, 0],
        [1000, 8000],
        [1000, 0],
      ],
      600,
    ).at(-1),
  ).toEqual([4700, 1600]);
});

test('a long speech is cut at a breath, into pieces that Whisper can take', () => {
  const phrases = Array.from({ length: 20 }, (): [number, number][] => [
    [2000, 5000],
    [200, 0],
  ]).flat();
  expect(cut([...phrases, [1000, 0]]).map(([, length]) => Math.floor(length! / 1000))).toEqual([21, 22]);
});
