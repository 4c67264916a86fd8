import { judgeSound } from '../../shared/audio/judge-sound';
import { totalDurationMs } from '../../shared/audio/pcm';
import { errorMessage } from '../../shared/model/errors';
import { MESSAGE } from '../../shared/model/message-names';
import { createRedactor } from '../../shared/trace/redact';
import { wordErrorRate } from '../../shared/trials/hearing';
import { measureClips, percentile } from '../../shared/trials/measure';
import type { Candidate, Script, VoiceResult } from '../../shared/trials/model';
import { addonOnTrial, whyItCannotRun } from './candidate';
import { PASSAGE } from './conformance/texts';
import { clipOf } from './evidence';
import { hearClips } from './hear-clips';
import { recordTake, type Take } from './take';
import { describeError, type Exchange, type TrialContext, VoiceTester } from './voice-tester';

/** Audio may trail this long behind the end of a flush and still be counted. */
const TRAILING_MS = 300;
/** A voice that has failed this often in a row is not asked again. */
const MOST_FAILURES = 3;

interface CompareOptions {
  script: Script;
  rounds: number;
  onStep?(): void;
}

/** Each line of each round is a step, and so is the flush. */
export function stepsPerVoice({ script, rounds }: CompareOptions): number {
  return script.lines.length * rounds + 1;
}

/** Measures from the flush until it is confirmed and the last audio has come. */
async function timeToSilence(tester: VoiceTester): Promise<number> {
  const asked = tester.say(tester.request(), PASSAGE);
  const first = await tester.next('audio', ({ audio, name }) => audio || name === MESSAGE.error, asked);
  if (!first.audio) tester.fail(describeError(first));
  const flush = tester.flush();
  const confirmed = await tester.next(MESSAGE.ttsFlushEnd, ({ name }) => name === MESSAGE.ttsFlushEnd, flush);
  await tester.settle(TRAILING_MS);
  return Math.max(confirmed.t, tester.received(flush).findLast(({ audio }) => audio)?.t ?? 0) - flush.t;
}

/** Has one voice speak the script. What goes wrong is listed among its errors. Rejects when cancelled. */
export async function measureVoice(
  context: TrialContext,
  candidate: Candidate,
  label: string,
  { script, rounds, onStep }: CompareOptions,
): Promise<VoiceResult> {
  const addon = addonOnTrial(context.app, candidate);
  const redactor = createRedactor(context.app, context.variables);
  redactor.learn(candidate.property);
  const blocked = await whyItCannotRun(context, addon);
  const errors = new Set<string>(blocked ? [blocked] : []);
  let failures = blocked ? MOST_FAILURES : 0;
  let tester: VoiceTester | undefined;
  let startError: Exchange | undefined;
  let works = false;

  /** After a failure the instance may be stuck, so the next step gets a fresh one. */
  async function step<Result>(
    name: string,
    work: (tester: VoiceTester) => Promise<Result>,
  ): Promise<Result | undefined> {
    let started = Boolean(tester);
    try {
      if (failures >= MOST_FAILURES) return undefined;
      if (!tester) {
        tester = new VoiceTester(context, addon);
        await tester.start(candidate.property, false);
        started = true;
        // Some addons report an error as they start and speak all the same.
        startError = tester.received().find((entry) => entry.name === MESSAGE.error);
        if (startError) errors.add(describeError(startError));
      }
      const result = await work(tester);
      failures = 0;
      works = true;
      return result;
    } catch (error) {
      await tester?.dispose();
      tester = undefined;
      context.signal.throwIfAborted();
      const refused = startError && !works;
      failures = started && !refused ? failures + 1 : MOST_FAILURES;
      if (!refused) errors.add(started ? `${name}: ${errorMessage(error)}` : errorMessage(error));
      return undefined;
    } finally {
      onStep?.();
    }
  }

  const takes: Take[] = [];
  const firstTakes: (Take | undefined)[] = script.lines.map(() => undefined);
  for (let round = 0; round < rounds; round++) {
    for (const [index, line] of script.lines.entries()) {
      const taken = await step(`Line ${index + 1}`, (running) => recordTake(running, line));
      if (!taken) continue;
      takes.push(taken);
      firstTakes[index] ??= taken;
    }
  }
  const flushMs = await step('Flush', timeToSilence);
  await tester?.dispose();

  const findings = firstTakes.map((take) => (take ? judgeSound(take.frames, { text: take.text }) : []));
  const clips = firstTakes.map((take, index) =>
    take ? clipOf(take.frames, findings[index] ?? [], redactor.known) : null,
  );
  const hearing = await hearClips(context, script.lines, clips, redactor.text);
  const firstAudio = takes.map(({ frames }) => frames[0]?.arrivedMs ?? 0);
  const spokenMs = totalDurationMs(takes.flatMap(({ frames }) => frames));
  const takenMs = takes.reduce((sum, { frames }) => sum + (frames.at(-1)?.arrivedMs ?? 0), 0);
  return {
    addon: addon.name,
    label,
    errors: [...errors].map(redactor.text),
    clips,
    findings: redactor.value(findings),
    hearing,
    metrics: {
      ...measureClips(clips.filter((clip) => clip !== null)),
      firstAudioMedianMs: percentile(firstAudio, 50),
      firstAudioP95Ms: percentile(firstAudio, 95),
      realTimeFactor: spokenMs > 0 ? takenMs / spokenMs : undefined,
      flushMs,
      wordErrorRate: wordErrorRate(hearing),
    },
  };
}
