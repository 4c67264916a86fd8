import { errorMessage } from '../../../shared/model/errors';
import type { JsonObject } from '../../../shared/model/json';
import { resolvePlaceholders } from '../../../shared/model/placeholders';
import { createRedactor } from '../../../shared/trace/redact';
import type { CheckName } from '../../../shared/trials/check-names';
import type { Candidate, CheckResult } from '../../../shared/trials/model';
import { loadAddonExtras } from '../../workspace/addon-extras';
import { addonOnTrial, whyItCannotRun } from '../candidate';
import { timelineOf } from '../timeline';
import { Misbehaviour, NoAnswer, PATIENCE_MS, type TrialContext, VoiceTester } from '../voice-tester';
import * as audio from './audio-checks';
import { type Bench, type Check, Skip } from './bench';
import { type ConfigName, configFor } from './configs';
import * as errors from './error-checks';
import * as events from './event-checks';
import * as flush from './flush-checks';
import * as queue from './queue-checks';

const CHECKS: Record<CheckName, Check> = {
  basic_audio_setting: audio.basicAudioSetting,
  corner_input: audio.cornerInput,
  dump: audio.dump,
  dump_each_request_id: audio.dumpEachRequestId,
  flush: flush.flush,
  metrics: audio.metrics,
  invalid_required_params: errors.invalidRequiredParams,
  invalid_text_handling: errors.invalidTextHandling,
  miss_required_params: errors.missRequiredParams,
  empty_text_request: queue.emptyTextRequest,
  append_input: queue.appendInput,
  append_input_stress: queue.appendInputStress,
  append_input_without_text_input_end: queue.appendInputWithoutEnd,
  append_interrupt: flush.appendInterrupt,
  interleaved_requests: queue.interleavedRequests,
  connection_status: events.connectionStatus,
  subtitle_alignment: events.subtitleAlignment,
  dump_matches_audio: audio.dumpMatchesAudio,
  metrics_have_ttfb: audio.metricsHaveTtfb,
  error_shape: errors.errorShape,
  key_not_logged: errors.keyNotLogged,
};

export interface ConformanceOptions {
  checks: readonly CheckName[];
  onStart?(name: CheckName): void;
  /** Gets the results so far, in the order of `checks`. */
  onResult?(results: CheckResult[]): void;
  quietMs?: number;
  patienceMs?: number;
}

/** An addon that has timed out and never once spoken is not waited for as long again. */
const SHORT_PATIENCE_MS = 3000;

/** Checks run one at a time, since vendors limit how many requests may run at once. Rejects when cancelled. */
export async function runConformance(
  context: TrialContext,
  candidate: Candidate,
  { checks, onStart, onResult, quietMs = 5000, patienceMs = PATIENCE_MS }: ConformanceOptions,
): Promise<CheckResult[]> {
  const { app, variables, signal } = context;
  const addon = addonOnTrial(app, candidate);
  const { testConfigs } = await loadAddonExtras(app.snapshot.root, addon);
  const sources = { addon, own: candidate.property, testConfigs, variables };
  const blocked = await whyItCannotRun(context, addon);
  const redactor = createRedactor(app, variables);
  const testers: VoiceTester[] = [];
  const results = new Map<CheckName, CheckResult>();
  const inOrder = (): CheckResult[] => checks.flatMap((name) => results.get(name) ?? []);
  let timedOut = false;

  function config(name: ConfigName): JsonObject {
    const found = configFor(name, sources);
    if ('lacking' in found) throw new Skip(found.lacking);
    return resolvePlaceholders(found.property, variables);
  }

  async function run(name: CheckName, letOthersStart: () => void): Promise<void> {
    const began = performance.now();
    const own: VoiceTester[] = [];
    const bench: Bench = {
      config,
      quietMs,
      letOthersStart,
      has: (configName) => 'property' in configFor(configName, sources),
      history: () => testers.map(({ entries }) => entries),
      async start(wanted) {
        const property = typeof wanted === 'string' ? config(wanted) : wanted;
        // A spoilt key is an ordinary word such as "invalid", which must stay readable in the vendor's answer.
        if (wanted !== 'invalid') redactor.learn(property);
        const mute = timedOut && !testers.some(({ entries }) => entries.some(({ audio }) => audio));
        const tester = new VoiceTester(context, addon, mute ? Math.min(patienceMs, SHORT_PATIENCE_MS) : patienceMs);
        own.push(tester);
        testers.push(tester);
        await tester.start(property, wanted === 'dump');
        return tester;
      },
    };
    let outcome: Omit<CheckResult, 'name' | 'ms'>;
    try {
      if (blocked) throw new Skip(blocked);
      outcome = { result: 'pass', detail: await CHECKS[name](bench) };
    } catch (error) {
      if (signal.aborted) return;
      timedOut ||= error instanceof NoAnswer;
      outcome = { result: error instanceof Skip ? 'skip' : 'fail', detail: errorMessage(error) };
      if (error instanceof Misbehaviour) outcome.timeline = timelineOf(error, redactor.text);
    } finally {
      await Promise.allSettled(own.map((tester) => tester.dispose()));
    }
    results.set(name, {
      name,
      ...outcome,
      detail: redactor.text(outcome.detail),
      ms: Math.round(performance.now() - began),
    });
    onResult?.(inOrder());
  }

  const running: Promise<void>[] = [];
  for (const name of checks) {
    if (signal.aborted) break;
    onStart?.(name);
    await new Promise<void>((next) => running.push(run(name, next).finally(next)));
  }
  await Promise.all(running);
  signal.throwIfAborted();
  return inOrder();
}
