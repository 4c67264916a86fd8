import { finding, type SoundFinding, seconds } from './finding';
import { type Signal, wholeOf } from './signal';
import { powerBetween, spectrumAt } from './spectrum';
import { decibels, sum } from './statistics';

/** A level is taken over about one period of a deep voice. */
const EDGE_MS = 12;
/** So much nothing is a gap, and not the closure of a consonant. */
const GAP_MS = 20;

/** An edge is a place where the audio comes out of nothing or goes into it. Levels are against the loud parts. */
interface Edge {
  atMs: number;
  /** The level of the sound beside it. */
  db: number;
  /** The level of the nearest 2 ms, and that of the nearest sample. Even an abrupt voice is quiet in these. */
  nearDb: number;
  sampleDb: number;
}

/** Gives the stretches between runs of digital silence. */
function stretchesOf(signal: Signal): { start: Edge; end: Edge }[] {
  const { samples, rate, loudDb } = signal;
  const nothing = 10 ** ((loudDb - 55) / 20);
  const edge = (at: number, direction: 1 | -1): Edge => {
    const level = (ms: number): number => {
      const far = at + direction * Math.round((ms * rate) / 1000);
      const beside = samples.subarray(Math.max(0, Math.min(at, far)), Math.max(at, far) + 1);
      return decibels(sum(beside.map((sample) => sample * sample)) / beside.length) - loudDb;
    };
    return { atMs: (at / rate) * 1000, db: level(EDGE_MS), nearDb: level(2), sampleDb: level(0) };
  };
  const stretches: { start: Edge; end: Edge }[] = [];
  let [first, last] = [-1, -1];
  for (let at = 0; at <= samples.length; at++) {
    if (at < samples.length && Math.abs(samples[at] ?? 0) <= nothing) continue;
    if (first >= 0 && (at === samples.length || at - last > (GAP_MS * rate) / 1000)) {
      stretches.push({ start: edge(first, 1), end: edge(last, -1) });
      first = -1;
    }
    if (first < 0) first = at;
    last = at;
  }
  return stretches;
}

/** Tells whether the very first moment already has its power low in the spectrum, as a vowel has and a hiss has not. */
function beginsVoiced(signal: Signal, { atMs, db }: Edge): boolean {
  if (atMs > 10 || db < -22) return false;
  const spectrum = spectrumAt(signal, 1);
  return powerBetween(spectrum, 0, 1500) > 0.7 * sum(spectrum.power);
}

/** A cut in a quiet sound leaves audio that does not swell: its very first sample is as loud as what follows. */
function beginsWithoutSwell({ atMs, db, nearDb, sampleDb }: Edge): boolean {
  return atMs === 0 && Math.min(sampleDb, nearDb) > -25 && nearDb > db - 2;
}

/** Speech swells and fades. Where it starts or stops at full strength, a part of it is gone. */
export function findCuts(signal: Signal, text = ''): SoundFinding[] {
  const stretches = stretchesOf(signal);
  const [start, end] = [stretches[0]?.start, stretches.at(-1)?.end];
  const found: SoundFinding[] = [];
  // Formant voices such as eSpeak start and stop sharply, but they begin at zero and leave a little silence behind.
  const hissIsGone = start !== undefined && /^\W*s[aeiou]/i.test(text) && beginsVoiced(signal, start);
  const loud = start !== undefined && start.db > -10 && (start.sampleDb > -14 || start.nearDb > -3);
  if (start && (hissIsGone || loud || beginsWithoutSwell(start))) {
    const fails = hissIsGone || (loud && (start.sampleDb > -11 || start.nearDb > -1));
    const message = `The start ${fails ? 'is' : 'may be'} cut off: the audio begins in the middle of a sound.`;
    found.push(finding('cut-start', fails, message, { startMs: start.atMs, endMs: start.atMs + 100 }));
  }
  const bare = end && wholeOf(signal).endMs - end.atMs < 1;
  if (end && (bare ? end.db > -22 : end.nearDb > -8)) {
    const fails = bare ? end.db > -9.5 || end.nearDb > -14 : end.nearDb > -5;
    const message = `The end ${fails ? 'is' : 'may be'} cut off: the audio stops at ${seconds(end.atMs)}, in the middle of a sound.`;
    found.push(finding('cut-end', fails, message, { startMs: Math.max(0, end.atMs - 100), endMs: end.atMs }));
  }
  const holes = stretches.flatMap(({ end: before }, index) => {
    const after = stretches[index + 1]?.start;
    return after && Math.min(before.nearDb, after.nearDb) > -8 ? { startMs: before.atMs, endMs: after.atMs } : [];
  });
  const [hole] = holes;
  if (hole && holes.length > 1) {
    const message = `The sound drops out ${holes.length} times in the middle of a word, first at ${seconds(hole.startMs)}.`;
    found.push(finding('dropout', holes.length > 2 && holes.length > wholeOf(signal).endMs / 2000, message, hole));
  }
  return found;
}
