import type { Audio } from '../../model/run-events';
import { finding, type SoundFinding } from './finding';
import { fitFormantScales, type ScaleFit } from './formants';
import { pitchOf } from './pitch';
import { type Signal, soundingMs, wholeOf } from './signal';
import { syllablesIn } from './syllables';

const USUAL_RATES = [8000, 11_025, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000];
/** A shorter sound has too few vowels to go by. */
const SHORTEST_MS = 450;
/** Syllables in a second of sound, without the pauses. */
const USUAL_PACE = 5;
/** The resonances of men and women lie within this range. */
const ADULT = { lowest: 0.93, highest: 1.35 };
/** Only a small child's lie higher than this. */
const CHILD = 1.55;
/** No person's lie outside this one. */
const HUMAN = { lowest: 0.77, highest: 1.65 };

function best(fits: ScaleFit[]): ScaleFit {
  return fits.reduce((one, other) => (other.fit > one.fit ? other : one), { scale: 1, fit: 0 });
}

/** A wrong rate moves pitch and resonances alike, so their ratio still tells a man's voice from a woman's. */
function naturalScale(scale: number, pitchHz?: number): number {
  return pitchHz ? Math.min(1.27, Math.max(1.02, 1.02 * Math.sqrt(pitchHz / scale / 105))) : 1.1;
}

/** Two equal channels that are read as one give pairs of equal samples. */
function comesInPairs({ samples }: Signal): boolean {
  let [within, across] = [0, 0];
  for (let at = 0; at + 2 < samples.length; at += 2) {
    within += Math.abs((samples[at + 1] ?? 0) - (samples[at] ?? 0));
    across += Math.abs((samples[at + 2] ?? 0) - (samples[at + 1] ?? 0));
  }
  return within < across / 10;
}

function likelyTruth({ sampleRate, channels }: Audio, paired: boolean, speed: number): string {
  const off = (value: number, wanted: number): number => Math.abs(Math.log(value / wanted));
  if (paired && off(speed, 0.5) < 0.2) {
    return 'The frames say 1 channel, but the audio probably has 2.';
  }
  if (channels > 1 && off(speed, channels) < 0.2) {
    return `The frames say ${channels} channels, but the audio probably has 1.`;
  }
  const guess = sampleRate / speed;
  const near = USUAL_RATES.filter((rate) => rate !== sampleRate && off(rate, guess) < 0.1);
  const rates = near.length > 0 ? near.join(' or ') : `about ${Math.round(guess / 1000) * 1000}`;
  return `The frames say ${sampleRate} Hz, but the audio is probably ${rates} Hz.`;
}

/** A voice may be high or brisk, but only a wrong rate moves its resonances, pitch and pace together. */
export function findWrongRate(format: Audio, signal: Signal, text?: string): SoundFinding[] {
  const spokenMs = soundingMs(signal);
  if (spokenMs < SHORTEST_MS) return [];
  const pitchHz = pitchOf(signal);
  const pace = text ? syllablesIn(text) / (spokenMs / 1000) / USUAL_PACE : undefined;
  // A far-off scale can fit by chance, so it is ruled out if the true pitch or pace would then be absurd.
  const possible = (scale: number): boolean => {
    if (scale < HUMAN.lowest) return (pitchHz ?? 0) / scale < 230 && (pace ?? 0) / scale < 2.4;
    return scale < HUMAN.highest || ((pitchHz ?? 60 * scale) / scale > 55 && (pace ?? scale) / scale > 0.38);
  };
  // Pairs of equal samples are evidence for half speed, though a crude resampler makes them too.
  const paired = format.channels === 1 && comesInPairs(signal);
  const fits = fitFormantScales(signal, possible).map((one) =>
    paired && one.scale > 0.45 && one.scale < 0.7 ? { ...one, fit: one.fit + 0.04 } : one,
  );
  const { scale, fit } = best(fits);
  const lead = fit - best(fits.filter((other) => other.scale > ADULT.lowest && other.scale < ADULT.highest)).fit;
  // The fewer vowels there are, the more easily a wrong scale fits by chance.
  const certainty = lead * Math.sqrt(Math.min(spokenMs, 4000) / 1000);
  if (certainty < 0.04) return [];

  const speed = scale / naturalScale(scale, pitchHz);
  const fast = scale > 1;
  const paceAgrees = pace !== undefined && (fast ? pace > 1.1 : pace < 0.85);
  const inhuman = scale < HUMAN.lowest || scale > HUMAN.highest;
  // A child's resonances come with a child's pitch, and a giant's with a bass.
  const pitchIsOdd = pitchHz !== undefined && (fast ? pitchHz < 240 || scale > CHILD : pitchHz > 100);
  const fails = inhuman ? certainty > (paceAgrees ? 0.07 : 0.14) : paceAgrees && pitchIsOdd && certainty > 0.05;
  if (!fails && !(inhuman && certainty > 0.08) && !(paceAgrees && spokenMs > 1000 && Math.abs(Math.log(speed)) > 0.2))
    return [];
  const factor = (fast ? speed : 1 / speed).toFixed(1);
  const how = `It ${fails ? 'plays' : 'may play'} about ${factor} times too ${fast ? 'fast and high' : 'slow and deep'}.`;
  return [finding('wrong-rate', fails, `${how} ${likelyTruth(format, paired, speed)}`, wholeOf(signal))];
}
