import type { JsonObject } from '../../../shared/model/json';
import { resolvePlaceholders } from '../../../shared/model/placeholders';
import { createRedactor } from '../../../shared/trace/redact';
import type { CheckName } from '../../../shared/trials/check-names';
import type { Candidate, CheckResult } from '../../../shared/trials/model';
import { explainFinding } from '../../hosts/placeholder-voice';
import { deferred } from '../../platform/deferred';
import { loadAddonExtras } from '../../workspace/addon-extras';
import { addonOnTrial, whyItCannotRun } from '../candidate';
import { baseInUse } from '../setup';
import { ANSWER_TIMEOUT_MS, NoAnswer, type TrialContext, VoiceTester } from '../voice-tester';
import { type Bench, Skip } from './bench';
import { CHECKS } from './checks';
import { type ConfigName, configFor } from './configs';
import { failureSignature, type Outcome, outcomeOf, outcomeOfError } from './outcome';

export interface ConformanceOptions {
  checks: readonly CheckName[];
  onStart?(name: CheckName): void;
  /** This gets the results so far, in the order of `checks`. */
  onResult?(results: CheckResult[]): void;
  quietMs?: number;
  timeoutMs?: number;
  /** A check that fails is run again until it passes, up to this many runs in all. */
  mostRuns?: number;
}

/** An addon that has timed out and never once spoken is not waited for as long again. */
const SHORT_TIMEOUT_MS = 3000;

/** Checks run one at a time, since vendors limit how many requests may run at once. Rejects when cancelled. */
export async function runConformance(
  context: TrialContext,
  candidate: Candidate,
  { checks, onStart, onResult, quietMs = 5000, timeoutMs = ANSWER_TIMEOUT_MS, mostRuns = 3 }: ConformanceOptions,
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
  const base = baseInUse(context, addon);
  const firstWithCause = new Map<string, CheckName>();
  const sharedWork = new Map<unknown, Promise<unknown>>();
  let timedOut = false;

  function config(name: ConfigName): JsonObject {
    const found = configFor(name, sources);
    if ('lacking' in found) throw new Skip(found.lacking);
    return resolvePlaceholders(found.property, variables);
  }

  async function runOnce(name: CheckName, releaseVendor: () => void, shared = sharedWork): Promise<Outcome> {
    const own: VoiceTester[] = [];
    const bench: Bench = {
      config,
      quietMs,
      releaseVendor,
      has: (configName) => 'property' in configFor(configName, sources),
      history: () => testers.map(({ entries }) => entries),
      hasFailed: (other) => results.get(other)?.result === 'fail',
      once<Result>(work: (bench: Bench) => Promise<Result>) {
        if (!shared.has(work)) shared.set(work, work(bench));
        return shared.get(work) as Promise<Result>;
      },
      async start(wanted) {
        const property = typeof wanted === 'string' ? config(wanted) : wanted;
        // The key of this config is an ordinary word such as "invalid", which must stay readable in the vendor's answer.
        if (wanted !== 'invalid') redactor.learn(property);
        const mute = timedOut && !testers.some(({ entries }) => entries.some(({ audio }) => audio));
        const tester = new VoiceTester(context, addon, mute ? Math.min(timeoutMs, SHORT_TIMEOUT_MS) : timeoutMs);
        own.push(tester);
        testers.push(tester);
        await tester.start(property, wanted === 'dump');
        return tester;
      },
    };
    try {
      if (blocked) throw new Skip(blocked);
      return outcomeOf(await CHECKS[name](bench), redactor, (finding) => explainFinding(app, addon.name, finding));
    } catch (error) {
      timedOut ||= error instanceof NoAnswer;
      return outcomeOfError(name, error, redactor, base);
    } finally {
      await Promise.allSettled(own.map((tester) => tester.dispose()));
    }
  }

  /** Reports a cause only the first time that it shows, and then finds out whether it always does. */
  async function confirm(name: CheckName, failure: Outcome): Promise<Outcome> {
    const first = firstWithCause.get(failureSignature(failure));
    if (first) return { result: 'skip', detail: `It stops at the fault that ${first} reports.`, sameCauseAs: first };
    firstWithCause.set(failureSignature(failure), name);
    for (let runs = 2; runs <= mostRuns && !signal.aborted; runs++) {
      const { result } = await runOnce(name, () => undefined, new Map());
      if (result !== 'pass') continue;
      const detail = `${failure.detail} It is intermittent: it failed ${runs - 1} of ${runs} runs.`;
      return { ...failure, detail, intermittent: { failed: runs - 1, runs } };
    }
    return failure;
  }

  async function finish(name: CheckName, first: Outcome, began: number): Promise<void> {
    const outcome = first.result === 'fail' ? await confirm(name, first) : first;
    if (signal.aborted) return;
    results.set(name, { name, ...outcome, ms: Math.round(performance.now() - began) });
    onResult?.(inOrder());
  }

  // A check that only listens to silence runs beside later ones. If it fails, it is repeated when they are done.
  const listening: Promise<unknown>[] = [];
  const lateFailures: Parameters<typeof finish>[] = [];
  for (const name of checks) {
    if (signal.aborted) break;
    onStart?.(name);
    const began = performance.now();
    const released = deferred();
    const running = runOnce(name, () => released.resolve());
    const outcome = await Promise.race([running, released.promise]);
    if (outcome) {
      await finish(name, outcome, began);
      continue;
    }
    listening.push(
      running.then(async (late) =>
        late.result === 'fail' ? lateFailures.push([name, late, began]) : await finish(name, late, began),
      ),
    );
  }
  await Promise.all(listening);
  for (const failure of lateFailures) await finish(...failure);
  signal.throwIfAborted();
  return inOrder();
}
