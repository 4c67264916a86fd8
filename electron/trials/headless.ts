import { errorMessage } from '../../shared/model/errors';
import { createRedactor } from '../../shared/trace/redact';
import { candidateFor } from '../../shared/trials/candidates';
import type { TrialReport, VoiceResult } from '../../shared/trials/model';
import { preparePackages } from '../readiness/prepare';
import { addonOnTrial, whyItCannotRun } from './candidate';
import { measureVoice } from './compare';
import { runConformance } from './conformance/run-conformance';
import { runScenario } from './run-scenario';
import { setupOf } from './setup';
import { planTrial } from './trial-plan';
import type { TrialContext } from './voice-tester';

const ROUNDS = 3;

interface TrialOptions {
  /** These name checks, groups and scenarios. With them, nothing else is run. */
  only?: string[];
  compare: boolean;
  onProgress(line: string): void;
}

/** Runs the checks, the comparison and the app's scenarios for each addon. Bad input is refused before anything runs. */
export async function runWholeTrial(
  context: TrialContext,
  addons: string[],
  { only, compare, onProgress }: TrialOptions,
): Promise<TrialReport> {
  const { app, variables, signal } = context;
  const candidates = [...new Set(addons)].map((addon) => candidateFor(app, addonOnTrial(app, { addon }).name));
  const { checks: wanted, scenarios, script } = planTrial(app.snapshot.root, only);

  // An addon that cannot be installed is then skipped with what it lacks, and the others are still tried.
  await preparePackages(app, addons, variables, { onLine: onProgress, signal }).catch((error) => {
    signal.throwIfAborted();
    onProgress(errorMessage(error));
  });

  const report: TrialReport = {
    app: app.name,
    date: new Date().toISOString(),
    conformance: [],
    comparison: null,
    scenarios: [],
  };
  const voices: VoiceResult[] = [];
  for (const candidate of candidates) {
    const { addon } = candidate;
    const onStart = (name: string): void => onProgress(`${addon}: ${name}`);
    const checks = await runConformance(context, candidate, { checks: wanted, onStart });
    report.conformance.push({ addon, label: addon, checks, setup: setupOf(context, candidate) });
    if (compare && script) {
      onStart('comparison');
      voices.push(await measureVoice(context, candidate, addon, { script, rounds: ROUNDS }));
    }
    if (!only && checks.every(({ result }) => result === 'skip')) continue;
    // TEN's runtime brings its own Python and packages.
    const blocked = !context.launch && (await whyItCannotRun(context, addonOnTrial(app, candidate)));
    for (const scenario of scenarios) {
      const { name, file } = scenario;
      onStart(file);
      report.scenarios.push(
        blocked
          ? { name, file, addon, result: 'fail', detail: blocked, ms: 0, steps: [] }
          : await runScenario(context, scenario, candidate),
      );
    }
  }
  if (compare && script)
    report.comparison = { script: createRedactor(app, variables).value(script), rounds: ROUNDS, voices };
  return report;
}
