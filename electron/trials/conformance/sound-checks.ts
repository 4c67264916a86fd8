import {
  isFailure,
  judgeSound,
  measureSoundingMs,
  NOT_SPEECH_KINDS,
  type SoundFinding,
  type SoundKind,
} from '../../../shared/audio/judge-sound';
import type { CheckName, SOUND_CHECKS } from '../../../shared/trials/check-names';
import { SOUND_SENTENCES, TEST_PHRASE } from '../../../shared/trials/sound-texts';
import { recordTake, type Take } from '../take';
import { AddonFault } from '../voice-tester';
import { type Bench, Blocked, type Check, type SoundOutcome } from './bench';
import { audioSettingsOf } from './configs';

interface Objection {
  take: Take;
  finding: SoundFinding;
}

type SoundCheckName = (typeof SOUND_CHECKS)[number];

function checkFor(kind: SoundKind): SoundCheckName {
  if (NOT_SPEECH_KINDS.some((other) => other === kind)) return 'sound_is_speech';
  if (kind === 'wrong-rate') return 'sound_rate';
  return kind === 'stall' ? 'sound_no_stall' : 'sound_complete';
}

/** The voice's own settings come first, since they are what a user will hear. */
function mainConfig(bench: Bench): 'own' | 'basic_audio_setting1' {
  return bench.has('own') ? 'own' : 'basic_audio_setting1';
}

/** Has the test phrase said, and then the sentences: one by one, as the pieces of one request, and as one text. */
async function listen(bench: Bench): Promise<Objection[]> {
  const tester = await bench.start(mainConfig(bench));
  // Some voices lose the start of only their first request, and this phrase shows a lost start best.
  const phrase = await recordTake(tester, TEST_PHRASE);
  const alone: Take[] = [];
  for (const sentence of SOUND_SENTENCES) alone.push(await recordTake(tester, sentence));
  const pieces = SOUND_SENTENCES.map((sentence, index) => (index > 0 ? ` ${sentence}` : sentence));
  const together = [await recordTake(tester, ...pieces), await recordTake(tester, pieces.join(''))];
  await tester.stop();

  const parts = alone.map(({ text, frames }) => ({ text, soundingMs: measureSoundingMs(frames) }));
  return [...alone, phrase, ...together].flatMap((take) =>
    judgeSound(take.frames, { text: take.text, parts: together.includes(take) ? parts : undefined }).map((finding) => ({
      take,
      finding,
    })),
  );
}

/** Many addons put the rate that was asked for on their frames, whether or not the vendor obeyed. */
async function listenAtAnotherRate(bench: Bench): Promise<Objection[]> {
  if (!bench.has('basic_audio_setting2')) return [];
  const config = bench.config('basic_audio_setting2');
  if (audioSettingsOf(config) === audioSettingsOf(bench.config(mainConfig(bench)))) return [];
  try {
    const take = await recordTake(await bench.start(config), SOUND_SENTENCES.join(' '));
    return judgeSound(take.frames, { text: take.text }).map((finding) => ({
      take,
      finding: { ...finding, message: `With another sample rate in its settings: ${finding.message}` },
    }));
  } catch (error) {
    // An addon that refuses the other rate is for basic_audio_setting to report.
    if (error instanceof AddonFault) return [];
    throw error;
  }
}

function worstFor(name: CheckName, objections: Objection[]): Objection | undefined {
  const own = objections.filter(({ finding }) => checkFor(finding.kind) === name);
  const failures = own.filter(({ finding }) => isFailure(finding));
  // The longest take gives the best estimate of a rate, and the shortest makes any other fault easiest to hear.
  return failures.at(name === 'sound_rate' ? -1 : 0) ?? own[0];
}

/** A check cannot judge audio that fails one of those that it `needs`. */
async function judge(
  bench: Bench,
  name: SoundCheckName,
  needs: SoundCheckName[],
  detail: string,
): Promise<SoundOutcome> {
  const objections = await bench.once(listen);
  for (const needed of needs) {
    const objection = worstFor(needed, objections);
    if (!objection || !isFailure(objection.finding)) continue;
    if (bench.hasFailed(needed)) throw new Blocked(`It cannot be judged until ${needed} passes.`, needed);
    return { detail, objection };
  }
  return { detail, objection: worstFor(name, objections) };
}

export const isSpeech: Check = (bench) =>
  judge(bench, 'sound_is_speech', [], 'Six requests gave speech, in whole samples of the declared format.');

export const rate: Check = async (bench) => {
  const outcome = await judge(
    bench,
    'sound_rate',
    ['sound_is_speech'],
    'The voice fits the declared rate and channels.',
  );
  if (outcome.objection && isFailure(outcome.objection.finding)) return outcome;
  return { ...outcome, objection: worstFor('sound_rate', await listenAtAnotherRate(bench)) ?? outcome.objection };
};

export const complete: Check = (bench) =>
  judge(
    bench,
    'sound_complete',
    ['sound_is_speech', 'sound_rate'],
    'Three sentences came whole and once each: alone, in pieces and as one text.',
  );

export const noStall: Check = (bench) =>
  judge(bench, 'sound_no_stall', ['sound_is_speech'], 'The audio came fast enough to be played as it arrived.');
