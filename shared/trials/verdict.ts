import { isFailure, type SoundFinding } from '../audio/judge-sound';
import { CHECK_NAMES, SOUND_CHECKS, scenarioCheckName } from './check-names';
import type { Conformance, ScenarioResult, TrialResults, VoiceResult } from './model';

export interface TrialVerdict {
  result: 'pass' | 'fail';
  /** The summary begins with the result, and then gives the first reason for it. */
  summary: string;
}

export function wasTried({ addon, checks }: Conformance, scenarios: ScenarioResult[]): boolean {
  return checks.some(({ result }) => result !== 'skip') || scenarios.some((scenario) => scenario.addon === addon);
}

/** Gives each voice with the scenarios that it played added to its checks. */
export function withScenariosAsChecks({ conformance, scenarios }: TrialResults): Conformance[] {
  return conformance.map((voice) => {
    const played = scenarios
      .filter(({ addon }) => addon === voice.addon)
      .map(({ name, result, detail, warning, ms }) => ({ name: scenarioCheckName(name), result, detail, warning, ms }));
    return { ...voice, checks: [...voice.checks, ...played] };
  });
}

export function checksNotRun({ checks }: Conformance): string[] {
  return CHECK_NAMES.filter((name) => !checks.some((check) => check.name === name));
}

/** Gives the worst finding of each line that has one. Lines count from 1. */
export function flaggedLines({ findings = [] }: VoiceResult): { line: number; finding: SoundFinding }[] {
  return findings.flatMap(([finding], index) => (finding ? { line: index + 1, finding } : []));
}

function failuresOf({ conformance, scenarios }: TrialResults): string[] {
  const isSound = (name: string): number => Number(SOUND_CHECKS.some((check) => check === name));
  return [
    ...conformance.flatMap((voice) => {
      if (!wasTried(voice, scenarios)) return `${voice.label} could not be tried. ${voice.checks[0]?.detail ?? ''}`;
      // What a listener would hear matters most, and is often the cause of the rest.
      return voice.checks
        .filter(({ result }) => result === 'fail')
        .sort((one, other) => isSound(other.name) - isSound(one.name))
        .map(({ name, detail }) => `${voice.label} fails ${name}. ${detail}`);
    }),
    ...scenarios.flatMap(({ name, result, detail }) =>
      result === 'fail' ? `The scenario "${name}" fails. ${detail}` : [],
    ),
  ];
}

function warningsOf({ conformance, comparison, scenarios }: TrialResults): string[] {
  return [
    ...(comparison?.voices ?? []).flatMap((voice) => [
      ...flaggedLines(voice)
        .sort((one, other) => Number(isFailure(other.finding)) - Number(isFailure(one.finding)))
        .map(({ line, finding }) => `${voice.label}, line ${line} of the comparison: ${finding.message}`),
      ...voice.errors.map((error) => `${voice.label}, in the comparison: ${error}`),
    ]),
    ...conformance.flatMap(({ label, checks }) =>
      checks.flatMap(({ warning }) => (warning ? `${label}: ${warning}` : [])),
    ),
    ...scenarios.flatMap(({ name, warning }) => (warning ? `the scenario "${name}". ${warning}` : [])),
  ];
}

/** Checks and scenarios decide the verdict. A comparison can only add warnings, since its script is the user's own. */
export function verdictOf(results: TrialResults): TrialVerdict {
  const [failures, warnings] = [failuresOf(results), warningsOf(results)];
  if (failures.length > 0) {
    const count = failures.length > 1 ? `, with ${failures.length} faults` : '';
    return { result: 'fail', summary: `Fail${count}: ${failures[0]}` };
  }
  const unheard = results.conformance.filter(
    ({ checks }) => !checks.some(({ name, result }) => name === 'sound_is_speech' && result === 'pass'),
  );
  const caveat =
    unheard.length > 0 ? ` The sound of ${unheard.map(({ label }) => label).join(' and ')} was not checked.` : '';
  const count = warnings.length === 1 ? 'a warning' : `${warnings.length} warnings`;
  const summary = warnings.length > 0 ? `Pass, with ${count}: ${warnings[0]}` : 'Pass: nothing that was run failed.';
  return { result: 'pass', summary: summary + caveat };
}
