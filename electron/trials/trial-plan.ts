import path from 'node:path';
import type { ScenarioFile } from '../../shared/contract/trials';
import { errorMessage, UserError } from '../../shared/model/errors';
import { CHECK_NAMES, type CheckName, checksNamed, scenarioCheckName } from '../../shared/trials/check-names';
import type { Script } from '../../shared/trials/model';
import { parseScenario, type Scenario } from '../../shared/trials/scenario';
import { BUILT_IN_SCRIPTS, parseScript } from '../../shared/trials/scripts';
import { readSourceFile } from '../workspace/source-file';
import { readRecording } from './run-scenario-speech';
import { listScenarios, TRIALS_FOLDER } from './scenario-files';

const ALL_SCENARIOS = 'scenarios';

type ParsedScenario = ScenarioFile & Scenario;

interface TrialPlan {
  checks: readonly CheckName[];
  scenarios: ParsedScenario[];
  /** Without one, there is no comparison. */
  script?: Script;
}

function scriptOf(root: string): Script {
  const file = `${TRIALS_FOLDER}/script.txt`;
  const source = readSourceFile(path.join(root, file));
  if (source.status === 'unreadable') throw new UserError(`${file}: ${source.reason}`);
  return source.status === 'read'
    ? parseScript(file, source.text)
    : { name: 'everyday', lines: BUILT_IN_SCRIPTS.everyday };
}

function parsedScenarios(root: string): ParsedScenario[] {
  return listScenarios(root).map(({ file, text, unreadable }) => {
    if (unreadable) throw new UserError(unreadable);
    return { file, text, ...parseScenario(file, text) };
  });
}

function scenariosNamed(root: string, names: string[]): ParsedScenario[] {
  if (names.length === 0) return [];
  const all = parsedScenarios(root);
  if (all.length === 0) throw new UserError(`The app has no scenario in its ${TRIALS_FOLDER} folder.`);
  const known = all.map(({ name }) => scenarioCheckName(name));
  const wanted = names.flatMap((name) => (name === ALL_SCENARIOS ? known : name.replace(/:\s*/, ': ')));
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown) throw new UserError(`There is no "${unknown}". Choose from "${known.join('", "')}".`);
  return all.filter(({ name }) => wanted.includes(scenarioCheckName(name)));
}

function checkRecordings(root: string, { file, steps }: ParsedScenario): void {
  for (const [index, step] of steps.entries()) {
    try {
      if ('speak' in step) readRecording(root, file, step.speak);
    } catch (error) {
      throw new UserError(`${file}, step ${index + 1}: ${errorMessage(error)}`);
    }
  }
}

/** Plans a whole trial, or `only` the named checks, groups and scenarios. It refuses an input that cannot be read. */
export function planTrial(root: string, only?: string[]): TrialPlan {
  const isScenario = (name: string): boolean => name === ALL_SCENARIOS || name.startsWith('scenario:');
  const checkNames = only?.filter((name) => !isScenario(name));
  const checks = checkNames ? checksNamed(checkNames, [ALL_SCENARIOS, `"${scenarioCheckName('NAME')}"`]) : CHECK_NAMES;
  const scenarios = only ? scenariosNamed(root, only.filter(isScenario)) : parsedScenarios(root);
  for (const scenario of scenarios) checkRecordings(root, scenario);
  return { checks, scenarios, script: only ? undefined : scriptOf(root) };
}
