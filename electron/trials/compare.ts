import { durationMs, joinBytes } from '../../shared/audio/pcm';
import { joinAudio } from '../../shared/audio/resample';
import { errorMessage } from '../../shared/model/errors';
import type { Audio } from '../../shared/model/run-events';
import { createRedactor } from '../../shared/trace/redact';
import { measureClips, percentile } from '../../shared/trials/measure';
import type { Candidate, Script, VoiceResult } from '../../shared/trials/model';
import { addonOnTrial, whyItCannotRun } from './candidate';
import { PASSAGE } from './conformance/texts';
import { describeError, type Exchange, framesOf, isEndOf, type TrialContext, VoiceTester } from './voice-tester';

/** How long audio may trail behind `tts_flush_end` and still be counted. */
const TRAILING_MS = 300;
/** A voice that has failed this often in a row is not asked again. */
const MOST_FAILURES = 3;

interface CompareOptions {
  script: Script;
  rounds: number;
  onStep?(): void;
}

interface Take {
  audio: Audio;
  firstAudioMs: number;
  lastAudioMs: number;
}

/** Each line of each round is a step, and so is the flush. */
export function stepsPerVoice({ script, rounds }: CompareOptions): number {
  return script.lines.length * rounds + 1;
}

/** Frames of one format are joined untouched, so that the figures are those of what the addon sent. */
function join(frames: Audio[], first: Audio): Audio {
  const alike = frames.every(
    ({ sampleRate, channels, bytesPerSample }) =>
      sampleRate === first.sampleRate && channels === first.channels && bytesPerSample === first.bytesPerSample,
  );
  return alike ? { ...first, pcm: joinBytes(frames.map(({ pcm }) => pcm)) } : joinAudio(frames);
}

async function take(tester: VoiceTester, line: string): Promise<Take> {
  const request = tester.request();
  const asked = tester.say(request, line);
  const end = await tester.next('tts_audio_end', (entry) => entry.name === 'error' || isEndOf(request)(entry), asked);
  if (end.name === 'error') tester.fail(describeError(end));
  const frames = tester.received(asked).filter(({ audio }) => audio?.pcm.length);
  const [first] = frames;
  if (!first?.audio) return tester.fail('It ended without any audio.');
  const lastAudioMs = (frames.at(-1) ?? first).t - asked.t;
  return { audio: join(framesOf(frames), first.audio), firstAudioMs: first.t - asked.t, lastAudioMs };
}

/** From the flush until it is confirmed and the last audio has come. */
async function timeToSilence(tester: VoiceTester): Promise<number> {
  const asked = tester.say(tester.request(), PASSAGE);
  const first = await tester.next('audio', ({ audio, name }) => audio || name === 'error', asked);
  if (!first.audio) tester.fail(describeError(first));
  const flush = tester.flush();
  const confirmed = await tester.next('tts_flush_end', ({ name }) => name === 'tts_flush_end', flush);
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
  let complaint: Exchange | undefined;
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
        complaint = tester.received().find((entry) => entry.name === 'error');
        if (complaint) errors.add(describeError(complaint));
      }
      const result = await work(tester);
      failures = 0;
      works = true;
      return result;
    } catch (error) {
      await tester?.dispose();
      tester = undefined;
      context.signal.throwIfAborted();
      const refused = complaint && !works;
      failures = started && !refused ? failures + 1 : MOST_FAILURES;
      if (!refused) errors.add(started ? `${name}: ${errorMessage(error)}` : errorMessage(error));
      return undefined;
    } finally {
      onStep?.();
    }
  }

  const takes: Take[] = [];
  const clips: (Audio | null)[] = script.lines.map(() => null);
  for (let round = 0; round < rounds; round++) {
    for (const [index, line] of script.lines.entries()) {
      const taken = await step(`Line ${index + 1}`, (running) => take(running, line));
      if (!taken) continue;
      takes.push(taken);
      clips[index] ??= taken.audio;
    }
  }
  const flushMs = await step('Flush', timeToSilence);
  await tester?.dispose();

  const firstAudio = takes.map(({ firstAudioMs }) => firstAudioMs);
  const spokenMs = takes.reduce((sum, { audio }) => sum + durationMs(audio), 0);
  return {
    addon: addon.name,
    label,
    errors: [...errors].map(redactor.text),
    clips,
    metrics: {
      ...measureClips(clips.filter((clip) => clip !== null)),
      firstAudioMedianMs: percentile(firstAudio, 50),
      firstAudioP95Ms: percentile(firstAudio, 95),
      realTimeFactor:
        spokenMs > 0 ? takes.reduce((sum, { lastAudioMs }) => sum + lastAudioMs, 0) / spokenMs : undefined,
      flushMs,
    },
  };
}
