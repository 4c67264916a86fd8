import path from 'node:path';
import { errorMessage, UserError } from '../../shared/model/errors';
import { createRedactor } from '../../shared/trace/redact';
import { candidateFor } from '../../shared/trials/candidates';
import { CHECK_NAMES, type CheckName } from '../../shared/trials/check-names';
import type { Script, TrialReport, VoiceResult } from '../../shared/trials/model';
import { parseScenario } from '../../shared/trials/scenario';
import { BUILT_IN_SCRIPTS, parseScript } from '../../shared/trials/scripts';
import { preparePackages } from '../readiness/prepare';
import { readSourceFile } from '../workspace/source-file';
import { addonOnTrial } from './candidate';
import { measureVoice } from './compare';
import { runConformance } from './conformance/run-conformance';
import { runScenario } from './run-scenario';
import { listScenarios, TRIALS_FOLDER } from './scenario-files';
import { setupOf } from './setup';
import type { TrialContext } from './voice-tester';

const ROUNDS = 3;

function scriptOf(root: string): Script {
  const file = `${TRIALS_FOLDER}/script.txt`;
  const source = readSourceFile(path.join(root, file));
  if (source.status === 'unreadable') throw new UserError(`${file}: ${source.reason}`);
  return source.status === 'read'
    ? parseScript(file, source.text)
    : { name: 'everyday', lines: BUILT_IN_SCRIPTS.everyday };
}

interface TrialOptions {
  /** With these, nothing else is run: no other check, no comparison and no scenario. */
  only?: CheckName[];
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
  const script = only ? undefined : scriptOf(app.snapshot.root);
  const scenarios = only ? [] : listScenarios(app.snapshot.root);
  for (const { file, text, unreadable } of scenarios) {
    if (unreadable) throw new UserError(unreadable);
    parseScenario(file, text);
  }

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
    const checks = await runConformance(context, candidate, { checks: only ?? CHECK_NAMES, onStart });
    report.conformance.push({ addon, label: addon, checks, setup: setupOf(context, candidate) });
    if (compare && script) {
      onStart('comparison');
      voices.push(await measureVoice(context, candidate, addon, { script, rounds: ROUNDS }));
    }
    if (checks.every(({ result }) => result === 'skip')) continue;
    for (const scenario of scenarios) {
      onStart(scenario.file);
      report.scenarios.push(await runScenario(context, scenario, candidate));
    }
  }
  if (compare && script)
    report.comparison = { script: createRedactor(app, variables).value(script), rounds: ROUNDS, voices };
  return report;
}
